package ::other;

private var factor = 1000;

public func millimetres(metres) { return metres * factor; }
public func shared() { return "other"; }
func internal() {}
