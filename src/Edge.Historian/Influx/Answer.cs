using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Edge.Historian.Influx;

/// <summary>What became of one write request.</summary>
/// <param name="Status">0 if no server answered.</param>
/// <param name="Message">The server's or the network's words, free of secrets.</param>
internal sealed partial record Answer(int Status, string Message, TimeSpan? RetryAfter = null)
{
    /// <summary>How many lines InfluxDB 3's own route listed as refused. Null for an answer from any other route.</summary>
    public int? Listed { get; private init; }

    /// <summary>A 200 with a body comes from a login page or another program, which has stored nothing.</summary>
    public bool Accepted => Status == 204 || (Status is >= 200 and < 300 && Message.Length == 0);

    /// <summary>Whether the request may have been too long for the link.</summary>
    public bool MayBeSlowLink => Status is 0 or 408 or 504;

    /// <summary>Whether smaller requests might fare better.</summary>
    public bool MayConcernPoints => Status == 413 || IsTooOld || (Listed is null ? Status is 400 or 422 && !BlamesServer : BlamesPoints);

    /// <summary>A 400 can also mean an unknown organization or the wrong port, so it takes the server's word to blame a point.</summary>
    public bool BlamesPoints => IsTooOld || (Listed is null
        ? !BlamesServer && (Status == 422 || (Status == 400 && PointErrors().IsMatch(Message)))
        : Status == 400 && Listed > 0);

    /// <summary>Whether a point is older than its bucket keeps any. Hosted editions say so with 400 or 403, and count nothing.</summary>
    public bool IsTooOld => Status is 400 or 403 or 422 && !BlamesServer && TooOld().IsMatch(Message);

    /// <summary>How many points were left out, if the server says that it stored all the others.</summary>
    public int? Dropped => !BlamesPoints ? null
        : Listed > 0 ? Listed
        : (PartialWrite().Match(Message) is { Success: true } match && match.Groups[1].Value != "0" ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : null);

    // On the older routes, a limit or a failing log comes with the status of a bad line, and only the words tell them apart.
    private bool BlamesServer => Status is 400 or 422 && (Listed is null ? ServerErrors().IsMatch(Message) : Status == 422);

    /// <summary>Reads an error of /api/v3/write_lp, whose <c>data</c> lists the refused lines.</summary>
    public Answer WithListing(string body, Func<string, string> redact)
    {
        try
        {
            using var json = JsonDocument.Parse(body);
            var lines = json.RootElement.GetProperty("data").EnumerateArray().ToList();
            var (count, first) = (lines.DistinctBy(line => line.GetProperty("line_number").GetInt64()).Count(), lines.First().GetProperty("error_message").GetString());
            return this with { Listed = count, Message = $"{Message}: {redact(first ?? "")}" };
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return this with { Listed = 0 };
        }
    }

    public string Describe(InfluxOptions options)
    {
        var remedy = Status switch
        {
            _ when BlamesPoints => "Check the bucket's retention, and that nothing else writes to Edge's measurements.",
            _ when BlamesServer => "It has reached a limit of its own, or cannot write: see its log.",
            0 when Message.Contains("SSL", StringComparison.Ordinal) => "Check its certificate. Influx:CertificateAuthorityFile names a private authority.",
            0 => $"Check that it runs, and Influx:Url{(options.Proxy is null ? "" : " and Proxy")}.",
            401 or 403 => options.Version == 1 ? "Check Influx:UserName and Password, and that the user may write." : "Check Influx:Token, and that it may write to the bucket.",
            404 => $"Check that the bucket or database '{options.Bucket}' exists, and Influx:Organization and Version (now {options.Version}).",
            407 => "Check the user and password in Influx:Proxy.",
            413 => "Raise the request size limit of the server or its proxy.",
            429 or >= 500 => "It is busy or failing: see its log.",
            _ => "Check Influx:Url, Organization and Version.",
        };
        var words = Message.Length == 0 ? "" : $" ({(Message.Length > 300 ? Message[..300] + "…" : Message)})";
        return $"InfluxDB at {options.Url} {(Status == 0 ? "does not answer" : $"answered {Status}")}{words}. {remedy}";
    }

    [GeneratedRegex("partial write|unable to parse|parsing failed|line protocol|type conflict|retention policy.*dropped", RegexOptions.IgnoreCase)]
    private static partial Regex PointErrors();

    [GeneratedRegex(@"(outside|beyond) (of )?(the )?(\S+ )?retention period", RegexOptions.IgnoreCase)]
    private static partial Regex TooOld();

    [GeneratedRegex(@"error from wal|would exceed|too many (columns|tables|databases)|max.(series|values).per.\w+ (limit )?exceeded", RegexOptions.IgnoreCase)]
    private static partial Regex ServerErrors();

    [GeneratedRegex(@"partial write.*\bdropped=([0-9]{1,9})\b")]
    private static partial Regex PartialWrite();
}
