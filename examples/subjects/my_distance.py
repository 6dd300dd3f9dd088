"""A subject in Python: a function for --algorithm, and around it a program for --command."""

import sys


def distance(a, b):
    """Put each customer in its place; the zeros then are in theirs."""
    where = {entry: i for i, entry in enumerate(a)}
    count = 0
    for i, wanted in enumerate(b):
        if wanted != 0 and a[i] != wanted:
            j = where[wanted]
            a[i], a[j] = wanted, a[i]
            where[a[j]] = j
            count += 1
    return count


def first_attempt(a, b):
    """Wrong, for the manual to find: it also moves zeros, and takes the first it sees."""
    count = 0
    for i, wanted in enumerate(b):
        if a[i] != wanted:
            j = a.index(wanted, i)
            a[i], a[j] = a[j], a[i]
            count += 1
    return count


if __name__ == "__main__":
    for line in sys.stdin:
        if line.strip():
            a, b = ([int(word) for word in half.split()] for half in line.split("|"))
            print(distance(a, b))
        else:  # The end of a batch.
            print(flush=True)
