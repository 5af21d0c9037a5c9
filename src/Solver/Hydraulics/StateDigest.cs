using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace HydrantDispatch.Solver.Hydraulics;

internal static class StateDigest
{
    /// <inheritdoc cref="HydraulicState.Digest"/>
    public static string Of(HydraulicState state)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        double[] modes = [.. state.Operations.Select(operation => (double)operation.Mode)];
        double[] settings = [.. state.Operations.Select(operation => operation.Setting)];
        double[][] numbers =
        [
            [state.TimeS],
            state.Flow,
            state.Head,
            state.Demand,
            state.Carried,
            state.TankVolumes,
        ];
        foreach (var values in numbers.Append(modes).Append(settings))
        {
            hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        // A pump that is out looks like one that is at rest, until its control would have started it.
        var outForGood = state.Model.Network.LinksAlwaysShut().Order(StringComparer.Ordinal);
        hash.AppendData(JsonSerializer.SerializeToUtf8Bytes(outForGood));
        return Convert.ToHexString(hash.GetHashAndReset());
    }
}
