"""The PostScript interpreter, for LanguageLevel 3.

"PLRM" in this package is the PostScript Language Reference, third edition. The docstring of an operator gives
its effect on the operand stack as "operands -> results", with the top of the stack on the right. A bar
separates alternative forms, and brackets enclose optional operands.
"""
