package ::broken;

public class Failing {}

throw "cannot start";
