package ::loop;

class Pong {
    static func count(n) { return n == 0 ? 0 : 1 + Ping::count(n - 1); }
}
