package ::loop;

public class Egg : Hen {}
