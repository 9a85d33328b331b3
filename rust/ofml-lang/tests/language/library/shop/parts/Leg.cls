package ::shop::parts;

public class Leg { public static var height = 0.72; }
