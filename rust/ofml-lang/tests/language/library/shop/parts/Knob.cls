package ::shop::parts;

public class Knob {}
