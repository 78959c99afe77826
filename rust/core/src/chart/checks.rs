//! The conditions of rules: `part-of`, `pccatck` and `corpusm`.

use super::classes::{Axis, Classes};
use super::examples::SIMILAR;
use super::forest::{Context, Item};
use super::grammar::MAX_PARTS;
use super::pattern::{Expression, Names};
use super::source::Cursor;
use crate::Result;

/// A part of the rule, from 0, and the classes that it must have.
pub(super) struct Argument {
    part: usize,
    classes: Option<Expression>,
}

pub(super) enum Check {
    /// Each place lies in the one before it.
    PartOf(Vec<Argument>),
    /// The marker goes with each of the names.
    Marks { names: Vec<Argument>, marker: Argument, names_first: bool },
    /// The two parts resemble an example.
    Resembles(Argument, Argument),
}

impl Check {
    pub fn read(cursor: &mut Cursor, part_count: usize, names: Names) -> Result<Self> {
        let (start, function) = (*cursor, cursor.name("a check or \"}\"")?);
        let (axis, usage) = match function {
            "part-of" => (Axis::Bare, "part-of(1, 2, 3)"),
            "pccatck" => (Axis::Bare, "pccatck(1, 2, +f) or pccatck([1, 3], 4, +f)"),
            "corpusm" => (Axis::General, "corpusm(1, 2)"),
            _ => return Err(start.error("a check is part-of, pccatck or corpusm")),
        };
        cursor.skip().expect('(')?;
        let mut arguments: Vec<Argument> = Vec::new();
        let mut names_first = true;
        // Brackets only group: each class goes to the first part of the last group that lacks one.
        let (mut group, mut in_list) = (0, false);
        while !cursor.skip().eat(')') {
            let at = *cursor;
            if cursor.eat('[') {
                in_list = true;
                if cursor.skip().peek().is_some_and(|it| it.is_ascii_digit()) {
                    group = arguments.len();
                }
                continue;
            } else if cursor.eat('+') || cursor.eat('-') {
                names_first = at.peek() == Some('+');
                cursor.expect('f')?;
            } else if cursor.peek().is_some_and(|it| it.is_ascii_digit()) {
                let number = cursor.take_while(|it| it.is_ascii_digit()).parse().unwrap_or(0);
                if !(1..=part_count).contains(&number) {
                    return Err(
                        at.error(format!("the rule's parts are numbered 1 to {part_count}"))
                    );
                }
                group = if in_list { group } else { arguments.len() };
                arguments.push(Argument { part: number - 1, classes: None });
            } else {
                let open = arguments[group..].iter_mut().find(|it| it.classes.is_none());
                let argument = open.ok_or_else(|| cursor.expected("the number of a part"))?;
                argument.classes = Some(Expression::read(cursor, axis, names)?);
            }
            in_list &= !cursor.skip().eat(']');
            if cursor.skip().peek() != Some(')') {
                cursor.expect(',')?;
            }
        }
        let misused = || start.error(format!("write this check as {usage}"));
        if !(2..=MAX_PARTS).contains(&arguments.len()) {
            return Err(misused());
        }
        Ok(match function {
            "part-of" => Self::PartOf(arguments),
            "pccatck" => {
                let marker = arguments.pop().ok_or_else(misused)?;
                Self::Marks { names: arguments, marker, names_first }
            }
            _ => {
                let [modifier, head] = arguments.try_into().map_err(|_| misused())?;
                Self::Resembles(modifier, head)
            }
        })
    }

    /// Whether it depends on what is known of one word.
    pub fn is_lexical(&self) -> bool {
        matches!(self, Self::Marks { .. })
    }

    /// False if it cannot hold, whatever follows the first `taken` of `parts`.
    pub fn may_hold(&self, parts: &[&Item], taken: usize, context: &Context) -> bool {
        let Self::PartOf(places) = self else { return true };
        let known = places.iter().take_while(|place| place.part < taken).count();
        known < 2 || nest(&places[..known], parts, context)
    }

    pub fn holds(&self, parts: &[&Item], context: &Context) -> bool {
        let fits = |argument: &Argument| {
            let subject = context.subject(parts[argument.part]);
            argument.classes.as_ref().is_none_or(|classes| classes.accepts(&subject))
        };
        let model = context.model;
        match self {
            Self::PartOf(places) => nest(places, parts, context) && places.iter().all(fits),
            Self::Marks { names, marker, .. } => {
                let wanted = self.wanted(parts, context);
                let goes_with = |name: &Argument| {
                    let name = context.subject(parts[name.part]);
                    let is_name = name.classes.has(model.roles.proper_noun);
                    name.unknown || (is_name && name.classes.meets(&wanted))
                };
                !wanted.is_empty()
                    && fits(marker)
                    && names.iter().all(|it| goes_with(it) && fits(it))
            }
            Self::Resembles(modifier, head) => {
                let [a, b] = [modifier, head].map(|it| context.head(parts[it.part]));
                let counts = model.examples.pair(a.lexeme, b.lexeme);
                model.examples.similarity(counts, a, b) >= SIMILAR && fits(modifier) && fits(head)
            }
        }
    }

    fn wanted(&self, parts: &[&Item], context: &Context) -> Classes {
        let Self::Marks { marker, names_first, .. } = self else { return Classes::default() };
        let entry = context.model.grammar.lexicon.get(context.head(parts[marker.part]).key);
        entry.map_or_else(Classes::default, |it| if *names_first { it.before } else { it.after })
    }

    /// The proper-noun classes that it asks of one part.
    pub fn asked_of(&self, part: usize, parts: &[&Item], context: &Context) -> Classes {
        match self {
            Self::Marks { names, .. } if names.iter().any(|name| name.part == part) => {
                self.wanted(parts, context)
            }
            Self::PartOf(places) if places.iter().any(|place| place.part == part) => {
                Classes::of(context.model.roles.place_name)
            }
            _ => Classes::default(),
        }
    }
}

fn nest(places: &[Argument], parts: &[&Item], context: &Context) -> bool {
    let mut keys = [0; MAX_PARTS];
    for (key, place) in keys.iter_mut().zip(places) {
        *key = parts[place.part].text;
    }
    context.model.places.nest(&keys[..places.len()])
}
