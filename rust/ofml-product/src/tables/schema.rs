//! The columns of OCD 4.3 and OAM 1.0, each with the name that compiled tables give it.
//!
//! Earlier versions of OCD mostly lack columns at the end, which then read as empty.

use ofml_package::table::{Column, Row, Schema};

/// Defines a schema, and a module of the same name with the index of each column that is read.
macro_rules! table {
    ($module:ident $name:literal $(older $older:expr,)?
        [$($($index:ident)? $column:literal $alias:literal),* $(,)?]) => {
        pub(crate) mod $module {
            use super::*;

            pub const SCHEMA: &Schema = &Schema {
                name: $name,
                columns: &[$(Column::text($column).or($alias)),*],
                older: table!(@older $($older)?),
            };
            table!(@indices 0; $([$($index)?])*);
        }
    };
    (@older) => { None };
    (@older $older:expr) => { Some($older) };
    (@indices $at:expr;) => {};
    (@indices $at:expr; [$($index:ident)?] $($rest:tt)*) => {
        $(pub const $index: usize = $at;)?
        table!(@indices $at + 1; $($rest)*);
    };
}

table!(article "ocd_article" [
    "ArticleID" "article_nr", TYPE "ArticleType" "art_type",
    MANUFACTURER "ManufacturerID" "manufacturer", SERIES "SeriesID" "series",
    SHORT_TEXT "ShortTextID" "short_textnr",
    LONG_TEXT "LongTextID" "long_textnr", RELATIONS "RelObjID" "rel_obj",
    "FastSupply" "fast_supply", DISCOUNTABLE "Discountable" "discountable",
    ORDER_UNIT "OrderUnit" "order_unit", SCHEME "SchemeID" "scheme_id",
]);

table!(composite "ocd_composite" [
    "CompositeID" "composite_id", IS_FIXED "IsFixedSet" "is_fixed_set",
    CONFIGURABLE "Configurable" "configurable",
    "ItemsConfigurable" "items_configurable", PRICE_MODE "PriceMode" "price_mode",
]);

table!(item "ocd_billofitems" [
    "CompositeID" "composite_id", POSITION "Position" "item_pos", NUMBER "ItemID" "item_id",
    RELATIONS "RelObjID" "rel_obj", "Configurable" "configurable", QUANTITY "Quantity" "quantity",
    "QuantUnit" "quant_unit", TEXT "TextID" "textnr",
]);

table!(article_group "ocd_article2propgroup" [
    "ArticleID" "article_nr", POSITION "Position" "pos_group", GROUP "PropGroupID" "prop_group",
    TEXT "TextID" "textnr",
]);

table!(group_member "ocd_propertygroup" [
    "PropGroupID" "prop_group", POSITION "Position" "pos_prop", CLASS "PropertyClass" "prop_class",
    PROPERTY "PropertyName" "property",
]);

table!(article_tax "ocd_articletaxes" [
    "ArticleID" "article_nr", SCHEME "TaxID" "tax_id", DATES "DateFrom" "date_from",
    "DateTo" "date_to",
]);

table!(tax_scheme "ocd_taxscheme" [
    "TaxID" "tax_id", COUNTRY "Country" "country", REGION "Region" "region",
    NUMBER "Number" "number", TYPE "TaxType" "tax_type", CATEGORY "TaxCategory" "tax_category",
]);

table!(class "ocd_propertyclass" [
    "ArticleID" "article_nr", POSITION "Position" "pos_class", NAME "Name" "prop_class",
    TEXT "TextID" "textnr", RELATIONS "RelObjID" "rel_obj",
]);

table!(property "ocd_property" [
    "PropertyClass" "prop_class", NAME "PropertyName" "property", POSITION "Position" "pos_prop",
    TEXT "TextID" "prop_textnr", RELATIONS "RelObjID" "rel_obj", TYPE "Type" "prop_type",
    DIGITS "Digits" "digits", DECIMALS "DecDigits" "dec_digits",
    OBLIGATORY "Obligatory" "need_input", ADD_VALUES "AddValues" "add_values",
    RESTRICTABLE "Restrictable" "restrictable", MULTIPLE "MultiOption" "multi_option",
    SCOPE "Scope" "scope", TEXT_CONTROL "TxtControl" "txt_control",
    HINT "HintTextID" "hint_text_id",
]);

table!(base "ocd_artbase" [
    "ArticleID" "article_nr", CLASS "PropertyClass" "prop_class",
    PROPERTY "PropertyName" "property", VALUE "PropertyValue" "prop_value",
]);

table!(value "ocd_propertyvalue" [
    "PropertyClass" "prop_class", PROPERTY "PropertyName" "property",
    POSITION "Position" "pos_pval", TEXT "TextID" "pval_textnr", RELATIONS "RelObjID" "rel_obj",
    IS_DEFAULT "IsDefault" "is_default", SUPPRESS "SuppressTxt" "suppress_txt",
    FROM_OPERATOR "OpFrom" "op_from", FROM "ValueFrom" "value_from", TO_OPERATOR "OpTo" "op_to",
    TO "ValueTo" "value_to", STEP "Raster" "raster", DATES "DateFrom" "date_from",
    "DateTo" "date_to",
]);

table!(object "ocd_relationobj" older (&["RelObjID", "RelName", "Type", "Domain"], has_four), [
    "RelObjID" "rel_obj", POSITION "Position" "position", NAME "RelName" "rel_name",
    TYPE "Type" "rel_type", DOMAIN "Domain" "rel_domain",
]);

/// Its code blocks are joined as they are, so the spaces at their ends count.
pub(crate) mod relation {
    use super::*;

    pub const SCHEMA: &Schema = &Schema::new(
        "ocd_relation",
        &[
            Column::text("RelationName").or("rel_name"),
            Column::text("BlockNr").or("rel_blocknr"),
            Column::padded("CodeBlock").or("rel_block"),
        ],
    );
    pub const BLOCK: usize = 1;
    pub const CODE: usize = 2;
}

table!(price "ocd_price" [
    "ArticleID" "article_nr", CONDITION "Variantcondition" "var_cond", TYPE "Type" "price_type",
    LEVEL "Level" "price_level", RULE "Rule" "price_rule", TEXT "TextID" "price_textnr",
    AMOUNT "PriceValue" "price", IS_FIXED "FixValue" "is_fix", CURRENCY "Currency" "currency",
    DATES "DateFrom" "date_from", "DateTo" "date_to", SCALE "ScaleQuantity" "scale_quantity",
    ROUNDING "RoundingID" "rounding_id",
]);

table!(rounding "ocd_rounding" [
    "ID" "rounding_id", NUMBER "Number" "nr", MINIMUM "Minimum" "min", MAXIMUM "Maximum" "max",
    METHOD "Type" "type", PRECISION "Precision" "precision", BEFORE "AddBefore" "add_before",
    AFTER "AddAfter" "add_after",
]);

table!(text "a table of texts" older (&["TextID", "Language", "LineNr", "Textline"], has_four), [
    "TextID" "textnr", LANGUAGE "Language" "language", LINE "LineNr" "line_nr",
    FORMAT "LineFormat" "line_fmt", TEXT "Textline" "text",
]);

table!(combination "a table of value combinations" [
    "LineNr" "line_nr", PROPERTY "PropertyName" "name", VALUE "Value" "value",
]);

table!(version "ocd_version" [
    FORMAT "FormatVersion" "format_version", CODING "RelCoding" "rel_coding",
    "DataVersion" "data_version", DATES "DateFrom" "date_from", "DateTo" "date_to",
    "Region" "region", VARIABLE "VarCondVar" "varcond_var",
    PLACEHOLDERS "PlaceHolderOn" "placeholder_on", TABLES "Tables" "tables",
]);

table!(scheme "ocd_codescheme" [
    "SchemeID" "scheme_id", FORM "Scheme" "scheme", CODE_SEPARATOR "VarCodeSep" "varcode_sep",
    VALUE_SEPARATOR "ValueSep" "value_sep", VISIBILITY "Visibility" "visibility",
    INVISIBLE "InVisibleChar" "invisible_char", UNSELECTED "UnselectChar" "unselect_char",
    TRIM "Trim" "trim", MEMBER_SEPARATOR "MO_Sep" "mo_sep", BRACKETS "MO_Bracket" "mo_bracket",
]);

table!(mapping "oam_article2ofml" [
    "ArticleID" "article", CLASS "OFMLType" "ofml_type", BLOCK "ODBName" "odb_name",
    PARAMETERS "ArtParams" "params",
]);

table!(variant "oam_article2odbparams" [
    "ArticleID" "article", TYPE "VarCodeType" "vc_type", CODE "VariantCode" "varcode",
    PARAMETERS "OdbParams" "params",
]);

table!(material "oam_property2mat" [
    "ArticleID" "article", PROPERTY "PropertyID" "property", VALUE "PropValueID" "prop_value",
    LAYER "MatLayer" "mat_layer", MATERIAL "Material" "material",
]);

fn has_four(row: &Row) -> bool {
    row.fields.len() == 4
}
