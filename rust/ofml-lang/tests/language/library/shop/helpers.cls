package ::shop;

func inPackage() { return hidden(); }
private func hidden() { return "in package"; }
