namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>The locks that all workers and commands share. The numbers must never change.</summary>
internal enum AdvisoryLock : long
{
    Migrations = 0x4859_4452_0001,

    /// <summary>
    /// Held by whatever reads or changes who holds which source. Fires wait for it, so it is held for milliseconds.
    /// </summary>
    Planning = 0x4859_4452_0002,

    /// <summary>Held for the whole of an import. Fires never wait for it.</summary>
    Importing = 0x4859_4452_0003,

    /// <summary>Held while a CAP alert is given its incident and revision.</summary>
    CapAlerts = 0x4859_4452_0004,
}
