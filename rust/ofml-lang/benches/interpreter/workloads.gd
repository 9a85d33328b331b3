extends SceneTree
## The algorithms of workloads.cls. Prints the result and the seconds of each one named.


class Counter:
	var total: int = 0

	func advance(amount: int) -> void:
		total = (total + amount) % 65521


func _init() -> void:
	print("version ", Engine.get_version_info()["string"])
	for workload: String in OS.get_cmdline_user_args():
		var start: int = Time.get_ticks_usec()
		var result: int = call(workload)
		print("%s %d %f" % [workload, result, (Time.get_ticks_usec() - start) / 1e6])
	quit()


func fibonacci(n: int) -> int:
	if n < 2:
		return n
	return fibonacci(n - 1) + fibonacci(n - 2)


func calls() -> int:
	return fibonacci(30)


func methods() -> int:
	var counter: Counter = Counter.new()
	for i: int in range(1000000):
		counter.advance(i)
	return counter.total


func int_loops() -> int:
	var total: int = 0
	for i: int in range(1500):
		for j: int in range(1500):
			total = (total + i * j) % 65521
	return total


func float_loops() -> int:
	var total: int = 0
	for row: int in range(200):
		for column: int in range(200):
			var a: float = column * 0.015 - 2.0
			var b: float = row * 0.01 - 1.0
			var x: float = 0.0
			var y: float = 0.0
			var steps: int = 0
			while steps < 100 and x * x + y * y < 4.0:
				var next: float = x * x - y * y + a
				y = 2.0 * x * y + b
				x = next
				steps += 1
			total += steps
	return total


func vectors() -> int:
	var sieve: Array[int] = []
	var primes: int = 0
	for i: int in range(1000000):
		sieve.push_back(1)
	for i: int in range(2, 1000000):
		if sieve[i] == 1:
			primes += 1
			for multiple: int in range(2 * i, 1000000, i):
				sieve[multiple] = 0
	return primes


func strings() -> int:
	var total: int = 0
	for i: int in range(300000):
		var code: String = "CB-" + str(i) + "-OAK"
		total += code.find("-O") + code.length()
		if code.substr(3, 2) == "12":
			total += 1
	return total


func int_hashes() -> int:
	var table: Dictionary[int, int] = {}
	var total: int = 0
	for i: int in range(500000):
		table[i * 31 % 50021] = i
	for i: int in range(500000):
		if table.has(i % 70001):
			total = (total + table[i % 70001]) % 65521
	return total


func string_hashes() -> int:
	var counts: Dictionary[String, int] = {}
	for i: int in range(300000):
		var word: String = "part" + str(i % 5003)
		if counts.has(word):
			counts[word] += 1
		else:
			counts[word] = 1
	return counts.size() * counts["part7"]
