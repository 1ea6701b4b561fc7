using System.Globalization;

namespace Edge.Historian.Influx;

/// <summary>The first lines of a batch, which need not be sent again.</summary>
/// <param name="Rejected">How many of them were given up.</param>
/// <param name="Rejection">The answer to the last of those.</param>
internal readonly record struct Delivery(int Lines, int Rejected, Answer? Rejection);

/// <summary>Delivers a batch in order, halving each request that is refused for its points until the bad ones stand alone.</summary>
internal sealed class BatchSender(InfluxConnection connection, TimeProvider time)
{
    // So many points refused in a row, without a reason, may mean that the fault is not theirs.
    private const int MostSuspects = 16;
    private const int SmallestRequest = 2000;

    // In characters: the most that the server has not refused, and what the link is trusted with.
    private int _serverTakes = 500_000, _linkTakes = 500_000;

    /// <param name="settled">Told each time that more lines are settled, so that a failure or a stop loses no progress.</param>
    /// <returns>The failure for which the rest has to be sent again, or null.</returns>
    public async Task<Answer?> SendAsync(string[] lines, Action<Delivery> settled, CancellationToken cancellation)
    {
        Delivery done = default;
        string? witness = null;
        List<string> suspects = [];
        Stack<ArraySegment<string>> parts = new(lines.Length > 0 ? [lines] : []);
        while (parts.TryPop(out var part))
        {
            var answer = part.Count > 1 && Size(part) > Math.Min(_serverTakes, _linkTakes) ? null : await WriteAsync(part, cancellation);
            if (answer is { Accepted: true })
            {
                witness = part[0];
            }
            else if (answer is { MayConcernPoints: false })
            {
                return answer;
            }
            else if (answer is { IsTooOld: true, Dropped: null } && part.Count > 1 && (await WriteAsync(new([part.MaxBy(Stamp)!]), cancellation)).IsTooOld)
            {
                // With the newest, all are too old. Halving would take two requests for each point of a long backlog.
                done = new Delivery(done.Lines, done.Rejected + part.Count, answer);
            }
            else if (answer is null || (part.Count > 1 && answer.Dropped is null))
            {
                parts.Push(part[(part.Count / 2)..]);
                parts.Push(part[..(part.Count / 2)]);
                continue;
            }
            else if (answer.BlamesPoints)
            {
                done = new Delivery(done.Lines, done.Rejected + Math.Min(answer.Dropped ?? 1, part.Count), answer);
            }
            else
            {
                suspects.Add(part[0]);
                done = done with { Rejection = answer };
            }

            if (suspects.Count > 0 && witness is null && (suspects.Count >= MostSuspects || parts.Count == 0))
            {
                return done.Rejection;
            }

            // A point that is refused without a reason is to blame only if it is refused again between two that are accepted.
            for (; suspects.Count > 0 && witness is not null; suspects.RemoveAt(0))
            {
                var again = await WriteAsync(new([suspects[0]]), cancellation);
                var proof = again is { Accepted: false, MayConcernPoints: true } ? await WriteAsync(new([witness]), cancellation) : again;
                if (!proof.Accepted)
                {
                    return proof;
                }

                done = again.Accepted ? done : new Delivery(done.Lines, done.Rejected + 1, again);
            }

            if (suspects.Count == 0)
            {
                settled(done = done with { Lines = part.Offset + part.Count });
            }
        }

        return null;
    }

    private static long Stamp(string line) => long.Parse(line.AsSpan(line.LastIndexOf(' ') + 1), CultureInfo.InvariantCulture);

    private static int Size(ArraySegment<string> part) => part.Sum(line => line.Length + 1);

    private async Task<Answer> WriteAsync(ArraySegment<string> part, CancellationToken cancellation)
    {
        var (size, began) = (Size(part), time.GetTimestamp());
        var answer = await connection.WriteAsync(part, cancellation);
        if (answer.Status == 413 && part.Count > 1)
        {
            _serverTakes = size - 1;
        }
        else if (answer.MayBeSlowLink)
        {
            _linkTakes = Math.Max(SmallestRequest, Math.Min(size, _linkTakes) / 4);
        }
        else if (time.GetElapsedTime(began) < connection.Timeout / 4)
        {
            _linkTakes = Math.Max(_linkTakes, (2 * size) + (size / 8));
        }

        return answer;
    }
}
