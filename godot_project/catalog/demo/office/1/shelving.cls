// Open shelving made of geometric types alone. The number of its boards follows its height.

package ::demo::office;
import ::ofml::oi::*;

public class Shelving : OiPlElement {
    private static final var sDepth = 0.32, sTube = 0.02, sBoard = 0.025;
    private static final var sLowest = 0.1, sLeastGap = 0.32;

    private var mWidth = 0.8, mHeight = 1.5, mWood = @OAK, mMetal = @BLACK;

    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        setupProperty(@WIDTH, ["@width", 0.4, 1.2, "@L", "f"], 0);
        setupProperty(@HEIGHT, ["@height", 0.5, 2.4, "@L", "f"], 1);
        setupProperty(@BOARDS, ["@boards", NULL, NULL, NULL, "i"], 2);
        setupProperty(@WOOD, ["@wood", NULL, NULL, NULL, Finishes::sWoods], 3);
        setupProperty(@FRAME, ["@frame", NULL, NULL, NULL, Finishes::sMetals], 4);
        setPropState(@BOARDS, 0);
        build();
    }

    public func getWIDTH() { return mWidth; }
    public func setWIDTH(pWidth) { mWidth = pWidth; }
    public func getHEIGHT() { return mHeight; }
    public func setHEIGHT(pHeight) { mHeight = pHeight; }
    public func getWOOD() { return mWood; }
    public func setWOOD(pWood) { mWood = pWood; }
    public func getFRAME() { return mMetal; }
    public func setFRAME(pMetal) { mMetal = pMetal; }
    public func getBOARDS() { return Int(span() / sLeastGap) + 1; }

    public func propsChanged(pKeys, pDoChecks) {
        build();
        return 1;
    }

    // From the underside of the lowest board to that of the highest.
    private func span() { return mHeight - sLowest - sBoard - 2.0 * sTube; }

    private func build() {
        var i, tChild, tBoards = getBOARDS();
        foreach (tChild; getChildren()) remove(tChild);
        addSide(@left, 0.0);
        addSide(@right, mWidth - sTube);
        for (i = 0; i < tBoards; i++) addBoard(i, sLowest + span() * i / (tBoards - 1));
    }

    private func addSide(pName, pX) {
        var tSide = OiFrame(self, pName, [sDepth, mHeight, sTube], sTube);
        tSide.setPosition([pX, 0.0, sDepth]);
        tSide.rotate(@PY, sPi / 2.0);
        tSide.setMaterial(Finishes::material(mMetal));
    }

    private func addBoard(pNumber, pY) {
        var tSize = [mWidth - 2.0 * sTube, sBoard, sDepth];
        var tBoard = OiBlock(self, Symbol("board" + String(pNumber + 1)), tSize);
        tBoard.setPosition([sTube, pY, 0.0]);
        // Each is cut from another place of the veneer.
        tBoard.setMaterial(Finishes::material(mWood) + "; offset 0 " + String(0.37 * pNumber) + " 0");
    }
}
