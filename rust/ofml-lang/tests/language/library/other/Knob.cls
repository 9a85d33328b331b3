package ::other;

public class Knob {}
