package ::broken;

public func sound() { return 1; }
