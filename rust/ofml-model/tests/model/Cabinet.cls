// A cabinet whose properties depend on each other.

public class Cabinet : OiPart {
    private var mWidth = 0.8, mDoor = @WOOD;

    public func initialize(pFa, pNa) {
        OiPart::initialize(pFa, pNa);
        setupProperty(@Width, ["@width", 0.4, 1.2, "@L", "f"], 1);
        setupProperty(@Door, ["@door", NULL, NULL, NULL, "ch @WOOD @GLASS @NONE Without door"], 0);
        setupProperty(@Shelves, ["Shelves", 0, 5, NULL, "i"], NULL);
        setupProperty(@Sealed, ["Sealed", NULL, NULL, NULL, "b"], NULL);
        getDynamicProps()[@Shelves] = 1;
        getDynamicProps()[@Sealed] = 0;
        OiBlock(self, @body, [mWidth, 1.0, 0.4]).setMaterial("oak");
        build();
    }

    public func setWidth(pWidth) { mWidth = pWidth; }
    public func getWidth() { return mWidth; }
    public func setDoor(pDoor) { mDoor = pDoor; }
    public func getDoor() { return mDoor; }

    public func propsChanged(pKeys, pDoChecks) {
        build();
        if (pDoChecks && mDoor == @GLASS && mWidth > 0.6) {
            oiOutput(@ERROR, ["@tooWide", mWidth]);
            return 0;
        }
        if (getPropValue(@Shelves) == 4) throw "four is unlucky";
        return 1;
    }

    private func build() {
        var i, tElement;
        self.body.setDimensions([mWidth, 1.0, 0.4]);
        foreach (tElement; getElements()) remove(tElement);
        for (i = 1; i <= getPropValue(@Shelves); i++) {
            add(OiBlock, [mWidth, 0.02, 0.4]).setPosition([0.0, 0.15 * i, 0.0]);
        }
        setPropState(@Shelves, !getPropValue(@Sealed));
        if (mDoor == @GLASS) setupProperty(@Etching, ["Etching", NULL, 5, NULL, "s"], NULL);
        else removeProperty(@Etching);
    }
}
