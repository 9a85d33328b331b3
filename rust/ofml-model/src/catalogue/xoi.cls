// A stand-in for the element types of `::ofml::xoi`, one vendor's library from which many classes
// derive. Each has the published interfaces of the standard's type that it extends, and no more.

package ::ofml::xoi;
import ::ofml::oi::*;
import ::ofml::core::*;

public class xOiPart : OiPart {}
public class xOiPlElement : OiPlElement {}
public class xOiOdbPlElement : OiOdbPlElement {}
public class xOiBTGPlElement : xOiOdbPlElement {}
public class xOiBTGPlElement2 : xOiBTGPlElement {}

// The application note AN-2006-01 names these variables. Their values say what happens here: OAM
// gives the parameters of the block.
public class xOiBTGPlElement3 : xOiBTGPlElement2 {
    protected var mXoiFixDimensions = 0, mXoiUseVarKeys = 0, mXoiUseOAM = 1;
}

// With the interface CompositeArticle (Article 1.4, section 3). A sub-article's ID is its local name.
public class xOiCompOdbPlElement2 : xOiOdbPlElement {
    public func getSubArticleIDs() {
        var tIDs = @();
        foreach (var tChild; getChildren()) {
            if (isApart(tChild) || !tChild.isCat(@IF_Article) || tChild.getArticleSpec() == NULL) continue;
            tIDs.pushBack(tChild.getName().substr(getName().size() + 1));
        }
        return tIDs;
    }

    public func getSubArticle(pID) {
        foreach (var tChild; getChildren()) if (tChild.getName() == getName() + "." + pID) return tChild;
        return NULL;
    }
}

public class xOiProgInfo : OiProgInfo {}
