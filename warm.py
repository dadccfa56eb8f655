"""Compile every kernel, or load it from its cache, so that no first click waits for that."""

from baraza import tools


def warm() -> None:
    for tool in tools.every():
        tool.warm()


if __name__ == "__main__":
    warm()
