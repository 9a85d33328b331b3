// The benchmark's algorithms. workloads.py and workloads.gd have the same ones.

func fibonacci(n) {
    if (n < 2) return n;
    return fibonacci(n - 1) + fibonacci(n - 2);
}

func calls() { return fibonacci(30); }

class Counter {
    var total = 0;
    func advance(amount) { total = (total + amount) % 65521; }
}

func methods() {
    var counter = Counter(), i;
    for (i = 0; i < 1000000; i++) counter.advance(i);
    return counter.total;
}

func int_loops() {
    var total = 0, i, j;
    for (i = 0; i < 1500; i++)
        for (j = 0; j < 1500; j++) total = (total + i * j) % 65521;
    return total;
}

func float_loops() {
    var total = 0, row, column;
    for (row = 0; row < 200; row++) {
        for (column = 0; column < 200; column++) {
            var a = column * 0.015 - 2.0, b = row * 0.01 - 1.0, x = 0.0, y = 0.0, steps = 0;
            while (steps < 100 && x * x + y * y < 4.0) {
                var next = x * x - y * y + a;
                y = 2.0 * x * y + b;
                x = next;
                steps++;
            }
            total += steps;
        }
    }
    return total;
}

func vectors() {
    var sieve = [], primes = 0, i, multiple;
    for (i = 0; i < 1000000; i++) sieve.pushBack(1);
    for (i = 2; i < 1000000; i++) {
        if (sieve[i] == 1) {
            primes++;
            for (multiple = 2 * i; multiple < 1000000; multiple += i) sieve[multiple] = 0;
        }
    }
    return primes;
}

func strings() {
    var total = 0, i;
    for (i = 0; i < 300000; i++) {
        var code = "CB-" + String(i) + "-OAK";
        total += code.find("-O") + code.size();
        if (code.substr(3, 2) == "12") total++;
    }
    return total;
}

func int_hashes() {
    var table = Hash(), total = 0, i;
    for (i = 0; i < 500000; i++) table[i * 31 % 50021] = i;
    for (i = 0; i < 500000; i++)
        if (table.hasKey(i % 70001)) total = (total + table[i % 70001]) % 65521;
    return total;
}

func string_hashes() {
    var counts = Hash(), i;
    for (i = 0; i < 300000; i++) {
        var word = "part" + String(i % 5003);
        if (counts.hasKey(word)) counts[word] += 1;
        else counts[word] = 1;
    }
    return counts.size() * counts["part7"];
}
