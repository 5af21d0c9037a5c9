using System.Text.RegularExpressions;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>What a column of flow tests can mean. In lower case, these are the names that --column takes.</summary>
internal enum TestField
{
    Hydrant,
    Node,

    /// <summary>The hydrant or junction at which the water was drawn, where that is not the gauge's.</summary>
    FlowHydrant,
    Date,
    Time,
    Static,
    Residual,
    Flow,
    Pitot,
    Outlet,

    /// <summary>How many outlets were open, each with the same pitot reading.</summary>
    Outlets,
    Coefficient,
}

/// <summary>What a column of logged pressures can mean.</summary>
internal enum LogField
{
    Hydrant,
    Node,
    Date,
    Time,
    Pressure,
    Unit,
}

/// <summary>Headings in English and Japanese, whole or cut to a shapefile's ten letters, the best first.</summary>
internal static class Fields
{
    private const string Number = "(id|no|nr|num|number|ref|code|tag|name|番号|コード|名)?";
    private const string Hydrant = $"((fire)?(hydrant|hydr?|fh)|消火栓|消防水利|水利){Number}";
    private const string Node = $"(model)?(node|junction|節点){Number}";
    private const string AnyId = "(facility|asset)(id|no|number)|管理番号|施設番号|id|no|番号";
    private const string Pressure = "(p|pr|pre|pres|press|pressure|head|reading)?";
    private const string Event = "(flow)?(test|tested|inspection|reading|read|measured|log|logged|sample|local)?";
    private const string Date =
        $"{Event}(date|datetime|dateandtime|timestamp|day)(time)?(oftest|tested|utc)?|(tested|measured|logged)(at|on)?"
        + "|(試験|測定|調査|点検|実施|計測|記録)?(日|日付|年月日|日時)";
    private const string Time = $"{Event}time(oftest|ofday|utc)?|elapsed(time)?|(試験|測定|調査|計測|記録)?(時刻|時間)";

    public static IReadOnlyList<(TestField Field, Regex Key)> OfTests { get; } =
    [
        Named(TestField.Hydrant, $"(residual|static|gauge|test|tested|pressure|測定|圧力測定|試験){Hydrant}"),
        Named(TestField.Hydrant, Hydrant),
        Named(TestField.Node, $"(residual|static|gauge|test|pressure)?{Node}"),
        Named(TestField.Hydrant, AnyId),
        Named(TestField.FlowHydrant, $"(flow|flowed|flowing|discharge|放水)({Hydrant}|{Node}|hydra)|放水栓{Number}"),
        Named(TestField.Date, Date),
        Named(TestField.Time, Time),
        Named(
            TestField.Static,
            $"(static|stat){Pressure}|pstatic|静水圧|静圧|静水頭|放水前(水圧|圧力)",
            Units.Pressure
        ),
        Named(
            TestField.Residual,
            $"(residual|resid|res|dynamic){Pressure}|presidual|動水圧|動圧|残圧|残存?(水圧|圧力)|放水[時中](水圧|圧力)",
            Units.Pressure
        ),
        Named(
            TestField.Flow,
            "(measured|test|tested|total|observed|actual|実測|測定)?(flow|flowrate|discharge|q|流量|放水量|放水流量|水量)",
            Units.Flow
        ),
        Named(TestField.Flow, Units.Flow.Spellings),
        Named(
            TestField.Pitot,
            $"(pitot|pito|velocity){Pressure}|ピトー(管|ゲージ)?(圧|圧力)?|放水圧力?",
            Units.Pressure
        ),
        Named(
            TestField.Outlet,
            "(outlet|nozzle|orifice)(diameter|diam|dia|di|size)?|(放水口|ノズル|吐水口|筒先)口?径",
            Units.Outlet
        ),
        Named(TestField.Outlet, "diameter|dia|口径", Units.Outlet),
        Named(TestField.Outlets, "(numberof|noof)?(outlets|ports)(flowed|flowing|open)?|放水口数|口数"),
        Named(TestField.Coefficient, "(discharge|outlet)?(coefficient|coefficien|coeff?)|cd?|(流量|流出|放水)?係数"),
    ];

    public static IReadOnlyList<(LogField Field, Regex Key)> OfLogs { get; } =
    [
        Named(LogField.Hydrant, Hydrant),
        Named(LogField.Node, Node),
        Named(LogField.Hydrant, $"(logger|sensor|site|station|location|測定地点|測定点|地点|ロガー){Number}"),
        Named(LogField.Hydrant, AnyId),
        Named(LogField.Date, Date),
        Named(LogField.Time, Time),
        Named(LogField.Pressure, "(mean|average|avg|平均)?(pressure|press|pres|水圧|圧力)", Units.Pressure),
        Named(LogField.Pressure, "p|value|reading|測定値|値", Units.Pressure),
        Named(LogField.Unit, "units?|単位"),
    ];

    /// <summary>A heading is one of the names, perhaps with a unit after it.</summary>
    public static (TField, Regex) Named<TField>(TField field, string names, Units? units = null)
    {
        var unit = units is null ? "" : $"((in)?({units.Spellings}))?";
        return (field, new Regex($"^({names}){unit}$", RegexOptions.ExplicitCapture));
    }
}
