using HydrantDispatch.Contracts;

namespace HydrantDispatch.Tests.Support;

internal static class TurnHolder
{
    /// <summary>Sends a change of status, and returns the index of the worker that applies it.</summary>
    public static async Task<int> FindAsync(Deployment service)
    {
        var change = new HydrantStatusChanged { HydrantId = Guid.NewGuid().ToString(), InService = true };
        int Holder() =>
            service.Workers.FindIndex(worker => worker.Log.Contains(change.HydrantId, StringComparison.Ordinal));

        await service.Client.SendAsync(Exchanges.HydrantStatusChanged, change);
        await Deployment.UntilAsync(() => Task.FromResult(Holder() >= 0), "a worker applies the change");
        return Holder();
    }
}
