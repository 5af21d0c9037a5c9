using System.Runtime.InteropServices;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>Gathers readings, in any order, into each logger's quarters of an hour.</summary>
internal sealed class QuarterSums(string path)
{
    /// <summary>Three hundred loggers for ten weeks.</summary>
    private const int MostQuarters = 2_000_000;
    private const int MostLoggers = 20_000;

    private readonly Dictionary<string, (int Line, Dictionary<Moment, Sum> Quarters)> _loggers = [];
    private int _quarters;

    public void Add(int line, string site, Moment at, double pressureM)
    {
        if (!_loggers.TryGetValue(site, out var logger))
        {
            _loggers[site] = logger = (line, []);
        }

        var intoQuarterS = at.Seconds % LoggedQuarter.LengthS;
        var start = at with { Seconds = at.Seconds - intoQuarterS };
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(logger.Quarters, start, out var exists);
        if (!exists)
        {
            sum = new Sum(0, 0, 0, pressureM, pressureM);
            _quarters++;
        }

        sum = new Sum(
            sum.Readings + 1,
            sum.IntoQuarterS + intoQuarterS,
            sum.TotalM + pressureM,
            Math.Min(sum.LowestM, pressureM),
            Math.Max(sum.HighestM, pressureM)
        );
        if (_quarters > MostQuarters || _loggers.Count > MostLoggers)
        {
            throw new UserException(
                $"{path}: line {line}: the file passes the limit of {MostLoggers:N0} loggers, "
                    + $"or of {MostQuarters:N0} quarters of an hour among them; import it in parts"
            );
        }
    }

    public List<LoggerSeries> ToSeries() =>
        [
            .. from logger in _loggers
            let inOrder = logger.Value.Quarters.OrderBy(quarter => quarter.Key.Seconds)
            let quarters = inOrder.Select(quarter => quarter.Value.From(quarter.Key))
            orderby logger.Value.Line
            select new LoggerSeries(logger.Value.Line, logger.Key, [.. quarters]),
        ];

    private readonly record struct Sum(int Readings, long IntoQuarterS, double TotalM, double LowestM, double HighestM)
    {
        public LoggedQuarter From(Moment start) =>
            new(
                start with
                {
                    Seconds = start.Seconds + (IntoQuarterS / Readings),
                },
                Readings,
                Math.Round(TotalM / Readings, 3),
                Math.Round(LowestM, 3),
                Math.Round(HighestM, 3)
            );
    }
}
