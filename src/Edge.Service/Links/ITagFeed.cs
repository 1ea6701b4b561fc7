using Edge.Control.Signals;

namespace Edge.Service.Links;

/// <summary>The latest value of each watched tag, by subscription or by polling. Without a link every value is bad.</summary>
internal interface ITagFeed
{
    /// <summary>Rises with every change, the loss of the link included.</summary>
    long Version { get; }

    /// <summary>True while values arrive, and every tag has had its first or been refused.</summary>
    bool IsLive { get; }

    /// <summary>How long a change in the PLC may take to show here. Zero while that is not known.</summary>
    TimeSpan Lag { get; }

    Reading this[int index] { get; }

    /// <summary>Copies the values as they stood between two updates, and returns their version. For one thread at a time.</summary>
    long CopyTo(Span<Reading> destination);

    /// <summary>Completes once <see cref="Version"/> differs from the one given.</summary>
    Task WaitForChangeAsync(long version, CancellationToken stop);

    Task WaitUntilLiveAsync(CancellationToken stop);
}
