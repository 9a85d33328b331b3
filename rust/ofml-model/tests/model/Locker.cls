// A property of each kind that Property 2.10 has.
public class Locker : OiOdbPlElement {
    public func initialize(pFa, pNa) {
        OiOdbPlElement::initialize(pFa, pNa);
        setupProperty2(@Span, ["L", 0, 3, @None], "Width", 0, 3);
        setPropRanges(@Span, [[0.3, 0.9, 0.05]]);
        setupProperty2(@Shelves, ["N", 0, 0, @OpenSingleV], "Shelves", 1, 3);
        setPropRanges(@Shelves, [[1, 3, NULL], [6, 7, NULL]]);
        setPropChoiceList(@Shelves, [[12, "A dozen", 1, NULL, NULL]]);
        setupProperty2(@Colour, ["Y", 0, 0, @FixedSingleV], "Colour", 2, 3);
        setPropChoiceList(@Colour, "colours()");
        setupProperty2(@Hooks, ["N", 0, 0, @FixedSingleV], "Hooks", 3, 3);
        setPropChoiceList(@Hooks, [[NULL, "None", 1, NULL, NULL], [2, NULL, 1, NULL, NULL], [4, NULL, 1, NULL, NULL]]);
        setupProperty2(@Extras, ["YS", 0, 0, @FixedMultiV], "Extras", 4, 3);
        setPropChoiceList(@Extras, [["mirror", NULL, 1, NULL, NULL], ["shoe rack", NULL, 1, NULL, NULL]]);
        setupProperty2(@Key, ["S", 4, 0, @None], "Key number", 5, 7);
        setPropHintText(@Key, "@keyHint");
        setupProperty2(@Swing, ["A", 0, 2, @None], "Swing", 6, 3);
        setPropRanges(@Swing, [[0.0, sPi2, NULL]]);
        setupProperty2(@Rise, ["L", 0, 3, @None], "Plinth", 7, 1);
        setupProperty2(@Secret, ["B", 1, 0, @None], "Secret", 8, 0);
        foreach (var tKey; [@Span, @Colour]) setPropClass(tKey, "Body");
        foreach (var tKey; [@Shelves, @Hooks]) setPropClass(tKey, "Inside");
        setPropValue(@Span, 0.4);
        setPropValue(@Colour, @GREY);
        setArticleSpec("box");
    }

    private func colours() {
        return @([@GREY, NULL, 1, NULL, NULL], [@RED, "Signal red", 1, 12.5, "EUR"], [@GOLD, NULL, 0, NULL, NULL]);
    }
}
