namespace HydrantDispatch.Solver.Networks;

/// <summary>
/// A place at which a pressure is read and no water is drawn. Pressure changes evenly along a pipe between its taps,
/// so the place needs no junction, and the model stays exactly as it is.
/// </summary>
/// <param name="Pipe">In the tapped network.</param>
/// <param name="Fraction">Of the way from that pipe's start to its end.</param>
public readonly record struct Gauge(int Pipe, double Fraction)
{
    /// <summary>Places on the pipes of a model as imported, each on the piece that tapping has made of it.</summary>
    public static Gauge[] AllOn(TappedNetwork tapped, IReadOnlyList<PipePoint> points)
    {
        var links = tapped.Network.Links;
        var imported = tapped.Untapped.Links;
        var added = Enumerable.Range(imported.Length, points.Count == 0 ? 0 : links.Length - imported.Length);
        var laterPieces = added.ToLookup(piece => links[piece].Id);

        Gauge Place(PipePoint point)
        {
            var whole = (Pipe)imported[point.Pipe];
            var piece = point.Pipe;
            var alongM = whole.LengthM * point.Fraction;
            foreach (var next in laterPieces[whole.Id])
            {
                if (links[piece].To == whole.To || alongM <= LengthM(piece))
                {
                    break;
                }

                alongM -= LengthM(piece);
                piece = next;
            }

            return new Gauge(piece, LengthM(piece) > 0 ? Math.Min(alongM / LengthM(piece), 1) : 0);
        }

        double LengthM(int piece) => ((Pipe)links[piece]).LengthM;

        return [.. points.Select(Place)];
    }
}
