package ::loop;

public class Ping {
    public static func count(n) { return n == 0 ? 0 : 1 + Pong::count(n - 1); }
}
