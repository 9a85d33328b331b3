// The finishes that the classes offer, and the materials they stand for.

package ::demo::office;

public class Finishes {
    public static final var sWoods = "ch @OAK @WALNUT";
    public static final var sFronts = "ch @WHITE @SAGE @CLAY @INK @OAK @WALNUT";
    public static final var sMetals = "ch @BLACK @BRASS";

    public static func material(pFinish) {
        switch (pFinish) {
            case @OAK: return "::demo::basics::oak";
            case @WALNUT: return "::demo::basics::walnut";
            case @SAGE: return "::demo::basics::lacquer_sage";
            case @CLAY: return "::demo::basics::lacquer_clay";
            case @INK: return "::demo::basics::lacquer_ink";
            case @BLACK: return "::demo::basics::steel_black";
            case @BRASS: return "::demo::basics::brass";
        }
        return "::demo::basics::lacquer_white";
    }
}
