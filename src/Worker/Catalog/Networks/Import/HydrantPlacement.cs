using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <param name="Id">"H-", the pipe's id, and the hydrant's number along that pipe.</param>
/// <param name="Position">In the model's coordinates; null where the pipe has none.</param>
internal sealed record PlacedHydrant(string Id, PipePoint Point, MapPoint? Position);

/// <summary>
/// Makes up hydrants for a model that comes with no list. Each run of main between two branches gets its share, evenly
/// spaced, however many pipes it is cut into. A change to the model moves only the hydrants of the runs it touches.
/// </summary>
internal static class HydrantPlacement
{
    /// <summary>75 mm, less what a conversion of units may have rounded away.</summary>
    private const double SmallestMainM = 0.0749;

    public static IReadOnlyList<PlacedHydrant> Place(Network network, double spacingM)
    {
        var points = Runs(network).SelectMany(run => Along(run, spacingM));
        List<PlacedHydrant> hydrants = [];
        foreach (var onPipe in points.GroupBy(point => point.Pipe).OrderBy(onPipe => onPipe.Key))
        {
            var pipe = network.Links[onPipe.Key];
            var path = network.PathOf(pipe);
            foreach (var (index, point) in onPipe.OrderBy(point => point.Fraction).Index())
            {
                hydrants.Add(new PlacedHydrant($"H-{pipe.Id}-{index + 1}", point, path?.At(point.Fraction)));
            }
        }

        return hydrants;
    }

    private static IEnumerable<PipePoint> Along(LinkedList<Leg> run, double spacingM)
    {
        // Rounding up by a chance that the run's name fixes gives short runs their share, as plain rounding would not.
        var name = run.Select(leg => leg.Pipe.Id).Min(StringComparer.Ordinal)!;
        var chance =
            BinaryPrimitives.ReadUInt32BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name))) / (uint.MaxValue + 1.0);
        var lengthM = run.Sum(leg => leg.Pipe.LengthM);
        var stepM = lengthM / Math.Floor((lengthM / spacingM) + chance);

        var aheadM = stepM / 2;
        foreach (var (index, pipe, forward) in run)
        {
            for (; aheadM < pipe.LengthM; aheadM += stepM)
            {
                yield return new PipePoint(index, forward ? aheadM / pipe.LengthM : 1 - (aheadM / pipe.LengthM));
            }

            aheadM -= pipe.LengthM;
        }
    }

    private static IEnumerable<LinkedList<Leg>> Runs(Network network)
    {
        Leg[] mains =
        [
            .. network
                .Links.Index()
                .Where(link => link.Item is Pipe { DiameterM: >= SmallestMainM })
                .Select(link => new Leg(link.Index, (Pipe)link.Item, true)),
        ];
        var atNode = mains
            .SelectMany(leg => new[] { (Node: leg.Pipe.From, Leg: leg), (Node: leg.Pipe.To, Leg: leg) })
            .ToLookup(end => end.Node, end => end.Leg);
        var taken = new HashSet<int>();

        IEnumerable<Leg> Onward(int node)
        {
            while (atNode[node].Count() == 2 && atNode[node].FirstOrDefault(leg => taken.Add(leg.Index)) is { } next)
            {
                yield return next with
                {
                    Forward = next.Pipe.From == node,
                };
                node = next.Pipe.From == node ? next.Pipe.To : next.Pipe.From;
            }
        }

        foreach (
            var first in mains.OrderBy(leg => leg.Pipe.Id, StringComparer.Ordinal).Where(leg => taken.Add(leg.Index))
        )
        {
            var run = new LinkedList<Leg>([first, .. Onward(first.Pipe.To)]);
            foreach (var leg in Onward(first.Pipe.From))
            {
                run.AddFirst(leg with { Forward = !leg.Forward });
            }

            yield return run;
        }
    }

    private sealed record Leg(int Index, Pipe Pipe, bool Forward);
}
