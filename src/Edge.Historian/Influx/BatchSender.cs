namespace Edge.Historian.Influx;

/// <param name="Failure">Set if the batch has to be sent again.</param>
/// <param name="Rejection">The answer to the last point that was given up.</param>
internal sealed record Delivery(Answer? Failure, int Rejected, Answer? Rejection);

/// <summary>Delivers a batch, halving each request that is refused for its points until the bad ones stand alone.</summary>
internal sealed class BatchSender(InfluxConnection connection)
{
    // So many points refused one by one, without a reason and with none accepted, mean that the fault is not theirs.
    private const int MostSuspects = 16;

    private int _requestCharacters = 500_000;

    public async Task<Delivery> SendAsync(string[] lines, CancellationToken cancellation)
    {
        var (rejected, suspects, anyAccepted) = (0, 0, false);
        Answer? rejection = null;
        Stack<ArraySegment<string>> parts = new(lines.Length > 0 ? [lines] : []);
        while (parts.TryPop(out var part))
        {
            var size = part.Sum(line => line.Length + 1);
            var answer = size > _requestCharacters && part.Count > 1 ? null : await connection.WriteAsync(part, cancellation);
            if (answer is { Accepted: true })
            {
                anyAccepted = true;
            }
            else if (answer is { MayConcernPoints: false })
            {
                return new Delivery(answer, 0, null);
            }
            else if (answer?.Dropped is { } dropped)
            {
                (rejected, rejection) = (rejected + Math.Min(dropped, part.Count), answer);
            }
            else if (part.Count > 1)
            {
                _requestCharacters = answer?.Status == 413 ? size - 1 : _requestCharacters;
                parts.Push(part[(part.Count / 2)..]);
                parts.Push(part[..(part.Count / 2)]);
            }
            else
            {
                (rejected, rejection) = (rejected + 1, answer);
                if (!answer!.BlamesPoints && ++suspects >= MostSuspects && !anyAccepted)
                {
                    break;
                }
            }
        }

        return suspects > 0 && !anyAccepted ? new Delivery(rejection, 0, null) : new Delivery(null, rejected, rejection);
    }
}
