using System.Globalization;
using System.Text.RegularExpressions;

namespace Edge.Historian.Influx;

/// <summary>What became of one write request.</summary>
/// <param name="Status">0 if no server answered.</param>
/// <param name="Message">The server's or the network's words, free of secrets.</param>
internal sealed partial record Answer(int Status, string Message, TimeSpan? RetryAfter = null)
{
    /// <summary>A 200 with a body comes from a login page or another program, which has stored nothing.</summary>
    public bool Accepted => Status == 204 || (Status is >= 200 and < 300 && Message.Length == 0);

    /// <summary>Whether smaller requests might fare better.</summary>
    public bool MayConcernPoints => Status is 400 or 413 or 422;

    /// <summary>A 400 can also mean an unknown organization or the wrong port, so it takes the server's word to blame a point.</summary>
    public bool BlamesPoints => Status == 422 || (Status == 400 && PointErrors().IsMatch(Message));

    /// <summary>How many points were left out, if the server says that it stored all the others.</summary>
    public int? Dropped => BlamesPoints && PartialWrite().Match(Message) is { Success: true } match && match.Groups[1].Value != "0"
        ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
        : null;

    public string Describe(InfluxOptions options)
    {
        var remedy = Status switch
        {
            _ when BlamesPoints => "Check the bucket's retention, and that nothing else writes to Edge's measurements.",
            0 => "Check that it runs, and Influx:Url.",
            401 or 403 => options.Version == 1 ? "Check Influx:UserName and Password, and that the user may write." : "Check Influx:Token, and that it may write to the bucket.",
            404 => $"Check that the bucket or database '{options.Bucket}' exists, and Influx:Organization and Version (now {options.Version}).",
            413 => "Raise the request size limit of the server or its proxy.",
            429 or >= 500 => "It is busy or failing: see its log.",
            _ => "Check Influx:Url, Organization and Version.",
        };
        var words = Message.Length == 0 ? "" : $" ({(Message.Length > 300 ? Message[..300] + "…" : Message)})";
        return $"InfluxDB at {options.Url} {(Status == 0 ? "does not answer" : $"answered {Status}")}{words}. {remedy}";
    }

    [GeneratedRegex("partial write|unable to parse|parsing failed|line protocol|type conflict|retention policy.*dropped", RegexOptions.IgnoreCase)]
    private static partial Regex PointErrors();

    [GeneratedRegex(@"partial write.*\bdropped=([0-9]{1,9})\b")]
    private static partial Regex PartialWrite();
}
