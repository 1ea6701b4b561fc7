using Edge.Control.Signals;

namespace Edge.Service.Links;

/// <summary>All that a worker sees of its PLC, whatever the protocol. Safe to call from several threads.</summary>
internal interface IPlcLink : IAsyncDisposable
{
    LinkHealth Status { get; }

    /// <summary>Where the bundled simulator serves its clock in this protocol.</summary>
    ClockTags SimulatorClock { get; }

    /// <summary>Connects, and reconnects after every failure, until cancelled. Then hangs up and returns normally.</summary>
    Task RunAsync(CancellationToken stop);

    /// <summary>Keeps the tags' latest values, across reconnections. Call it once, before <see cref="RunAsync"/>.</summary>
    /// <param name="tags">In the order in which the feed will have them.</param>
    /// <param name="interval">Zero asks for the fastest.</param>
    ITagFeed Watch(IReadOnlyList<TagAddress> tags, TimeSpan interval);

    /// <summary>Gives the answer to a new request, which the PLC has taken after every earlier write.</summary>
    /// <exception cref="LinkException">There is no link.</exception>
    Task<Reading[]> ReadAsync(IReadOnlyList<TagAddress> tags);

    /// <summary>Writes each value in its tag's own type, unless its deadline has passed. Never throws.</summary>
    Task<WriteResult[]> WriteAsync(IReadOnlyList<PlcWrite> writes, CancellationToken stop);

    /// <summary>How far each tag's type counts in ones; NaN where that is not known. Never throws.</summary>
    Task<double[]> LargestCountsAsync(IReadOnlyList<TagAddress> tags);
}

internal sealed record ClockTags(TagAddress Time, TagAddress Speed, TagAddress Acknowledge);

internal sealed class LinkException(Exception cause) : Exception(cause.Message, cause);
