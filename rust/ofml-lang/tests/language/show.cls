package ::testing;

// Prints each of its arguments as a message.
public func show(values, ...) {
    var value;
    foreach (value; values) oiOutput(@MESSAGE, value);
}
