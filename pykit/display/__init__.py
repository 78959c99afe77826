"""Rich renderables and pictures, shared by the command line and the terminal UI."""
