namespace HydrantDispatch.Worker.Catalog.Streets;

/// <summary>How a line is drawn. It is stored, and sent to the console, as its name in lower case.</summary>
internal enum WayClass
{
    Motorway,

    /// <summary>A road that carries a town's through traffic.</summary>
    Main,

    Collector,
    Street,

    /// <summary>A drive, an alley or a farm track.</summary>
    Service,

    Path,
    Railway,

    /// <summary>A track in a yard, or a tramway.</summary>
    Siding,

    River,

    /// <summary>Water that a person can step across.</summary>
    Stream,

    /// <summary>The edge of water whose area is not known whole: a coast, or a lake that an extract has cut.</summary>
    Shore,

    /// <summary>The edge of water that is drawn as an area.</summary>
    Bank,
}
