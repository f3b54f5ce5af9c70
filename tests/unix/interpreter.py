"""An Egg interpreter in plain Python, for `eggc grade` to judge. It has no JavaScript in it."""

import operator
import re
import sys

TOKEN = re.compile(r'#.*|("[^"]*"|[0-9]+(?!\w)|[^\s(),#"]+|\S)', re.ASCII)


def read(tokens: list[str]) -> str | list:
    node = tokens.pop()
    assert node not in ("(", ")", ",", '"', ""), f"unexpected {node}"
    while tokens[-1] == "(":
        tokens.pop()
        node = [node]
        while tokens[-1] != ")":
            node.append(read(tokens))
            assert tokens[-1] == ")" or tokens.pop() == ",", "expected a comma"
        tokens.pop()
    return node


def is_word(node: str | list) -> bool:
    return isinstance(node, str) and not re.fullmatch(r'"[^"]*"|[0-9]+', node)


def owner(word: str, scopes: list[dict]) -> dict:
    return next(scope for scope in scopes if word in scope)


def value(node: str | list, scopes: list[dict]):
    if is_word(node):
        return owner(node, scopes)[node]
    if isinstance(node, str):
        return node[1:-1] if node[0] == '"' else int(node)
    head, *args = node
    if head == "do":
        return [False, *(value(arg, scopes) for arg in args)][-1]
    if head == "if":
        test, then, otherwise = args
        return value(otherwise if value(test, scopes) is False else then, scopes)
    if head == "while":
        test, body = args
        while value(test, scopes) is not False:
            value(body, scopes)
        return False
    if head in ("define", "set"):
        word, expression = args
        assert is_word(word)
        result = value(expression, scopes)
        (scopes[0] if head == "define" else owner(word, scopes))[word] = result
        return result
    if head == "fun":
        *words, body = args
        assert all(map(is_word, words))
        return lambda *values: value(body, [dict(zip(words, values, strict=True)), *scopes])
    function = value(head, scopes)
    assert callable(function)
    return function(*[value(arg, scopes) for arg in args])


BUILTINS = {
    "true": True,
    "false": False,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "==": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
    "print": lambda shown: print(shown) or shown,
    "array": lambda *items: items,
    "length": len,
    "element": operator.getitem,
}

with open(sys.argv[1], encoding="utf-8") as file:
    stack = ["", *filter(None, reversed(TOKEN.findall(file.read())))]
program = read(stack)
assert stack == [""], "text after the program"
value(program, [{}, BUILTINS])
