namespace Edge.Service.Links;

/// <summary>How a link stands, in words for an alarm.</summary>
/// <param name="Connected">Whether requests can be sent.</param>
/// <param name="Connections">Successful connections so far. A PLC may have restarted between two of them.</param>
internal readonly record struct LinkHealth(bool Connected, int Connections)
{
    /// <summary>Why the link is down; null while it is up.</summary>
    public string? Problem { get; init; }

    /// <summary>What to do about it, where the link knows better than to check the network.</summary>
    public string? Remedy { get; init; }

    /// <summary>The PLC's certificate, in a protocol that has one.</summary>
    public DateTimeOffset? CertificateExpires { get; init; }

    /// <summary>A line for each tag that is neither read nor written, because its name has changed. Null for none.</summary>
    public IReadOnlyList<string>? Renamed { get; init; }

    /// <summary>While one server of a pair is in use: why the other could not take over.</summary>
    public string? SpareProblem { get; init; }
}
