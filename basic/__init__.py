"""The BASIC of the Sharp PC-1500: tokens, grammar, decimal numbers and the interpreter."""
