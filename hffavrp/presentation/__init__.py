"""How results leave the program: Markdown, figures and files."""
