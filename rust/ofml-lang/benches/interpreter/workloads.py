"""The algorithms of workloads.cls. Prints the result and the seconds of each one named."""

import platform
import sys
import time


def fibonacci(n):
    if n < 2:
        return n
    return fibonacci(n - 1) + fibonacci(n - 2)


def calls():
    return fibonacci(30)


class Counter:
    def __init__(self):
        self.total = 0

    def advance(self, amount):
        self.total = (self.total + amount) % 65521


def methods():
    counter = Counter()
    for i in range(1000000):
        counter.advance(i)
    return counter.total


def int_loops():
    total = 0
    for i in range(1500):
        for j in range(1500):
            total = (total + i * j) % 65521
    return total


def float_loops():
    total = 0
    for row in range(200):
        for column in range(200):
            a, b = column * 0.015 - 2.0, row * 0.01 - 1.0
            x, y, steps = 0.0, 0.0, 0
            while steps < 100 and x * x + y * y < 4.0:
                following = x * x - y * y + a
                y = 2.0 * x * y + b
                x = following
                steps += 1
            total += steps
    return total


def vectors():
    sieve, primes = [], 0
    for i in range(1000000):
        sieve.append(1)
    for i in range(2, 1000000):
        if sieve[i] == 1:
            primes += 1
            for multiple in range(2 * i, 1000000, i):
                sieve[multiple] = 0
    return primes


def strings():
    total = 0
    for i in range(300000):
        code = "CB-" + str(i) + "-OAK"
        total += code.find("-O") + len(code)
        if code[3:5] == "12":
            total += 1
    return total


def int_hashes():
    table, total = {}, 0
    for i in range(500000):
        table[i * 31 % 50021] = i
    for i in range(500000):
        if i % 70001 in table:
            total = (total + table[i % 70001]) % 65521
    return total


def string_hashes():
    counts = {}
    for i in range(300000):
        word = "part" + str(i % 5003)
        if word in counts:
            counts[word] += 1
        else:
            counts[word] = 1
    return len(counts) * counts["part7"]


print("version", platform.python_version())
for name in sys.argv[1:]:
    start = time.perf_counter()
    result = globals()[name]()
    print(name, result, time.perf_counter() - start)
