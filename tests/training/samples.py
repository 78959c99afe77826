"""A small invented corpus."""

from itertools import product

SUBJECTS = ["他/r", "我们/r", "学生/n", "老师/n", "研究生/n"]
PLACES = ["学校/n", "图书馆/n", "北京/ns", "家/n"]
ACTIONS = ["学习/v", "研究/v 生命/n", "看/v 书/n", "写/v 了/u 12/m 封/q 信/n"]
LINES = [
    f"{who} 在/p {where} {what} 。/w" for who, where, what in product(SUBJECTS, PLACES, ACTIONS)
]


def tagged(tokens):
    return " ".join(f"{token.surface}/{token.pos[0]}" for token in tokens)


def text_of(line):
    return "".join(item.rpartition("/")[0] for item in line.split())
