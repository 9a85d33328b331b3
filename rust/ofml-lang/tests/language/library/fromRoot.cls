public func fromRoot() { return "root"; }
