package ::other;

public class Frame {
    public var open = 1;
    var inPackage = 10;
    protected func depth() { return 100; }
    public func ask() { return self.depth(); }
}
