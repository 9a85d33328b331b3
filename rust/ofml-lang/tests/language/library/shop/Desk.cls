package ::shop;

class Desk {
    static var made = 0;
    func initialize() { made++; }
    func legs() { return 4; }
}

show("shop::Desk loaded");
