namespace Edge.Host.Records;

/// <summary>Tells of long work every two seconds. Work that ends sooner prints nothing.</summary>
internal sealed class ProgressLine(TextWriter writer, string work, TimeProvider? time = null)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private readonly TimeProvider _time = time ?? TimeProvider.System;
    private long _last = (time ?? TimeProvider.System).GetTimestamp();

    /// <param name="share">From 0 to 1.</param>
    public void Report(double share)
    {
        if (_time.GetElapsedTime(_last) >= Interval)
        {
            _last = _time.GetTimestamp();
            writer.WriteLine($"{work}: {100 * share:0} %");
        }
    }
}
