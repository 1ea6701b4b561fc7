using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;

namespace Edge.Historian.Exports.Tracks;

/// <summary>Reads each row's time. When it meets a date such as 01/02/25, it looks through the file for one that settles the order.</summary>
internal sealed class StampReader(Table table, Layout layout, DateOrder? given, Remarks remarks, CancellationToken stop)
{
    private DateOrder? _order;

    /// <param name="stamp">Ticks: positive in UTC, and negative on a local clock, which <see cref="LocalClock"/> converts later.</param>
    public bool TryRead(Row row, TimeColumn time, out long stamp)
    {
        var cell = row[time.Column.Index];
        var offset = time.Offset;
        stamp = 0;
        if (time.Unit is { } unit)
        {
            if (!NumberText.TryParse(cell, out var number) || number.Length < cell.Length || !NumericTime.TryTicks(number.Value, unit, out stamp))
            {
                return false;
            }

            offset = unit == TimeUnit.Excel ? offset : 0;
        }
        else if (StampText.TryParse(cell, out var text) && text.HasDate)
        {
            if (!text.TryDay(text.OrderIsPlain ? given ?? DateOrder.Dmy : _order ??= given ?? Settle(row, time, text), out stamp))
            {
                return text.OrderIsPlain ? false : throw new InvalidDataException(
                    $"{Remarks.Quote(cell)} on line {row.Line} is no date when read {Describe(_order!.Value)}, " +
                    (given is null ? "as the earlier dates are. The file mixes two orders: export it again, without passing through a spreadsheet." : "as --date-order says."));
            }

            (stamp, offset) = (stamp + text.Clock, text.Offset ?? offset);
        }
        else if (!NumericTime.TryPacked(cell, out stamp))
        {
            return false;
        }

        if (time.Clock is { } column)
        {
            if (!StampText.TryParse(row[column.Index], out var clock))
            {
                return false;
            }

            (stamp, offset) = (stamp - (stamp % TimeSpan.TicksPerDay) + clock.Clock, clock.Offset ?? offset);
        }

        stamp = offset is { } east ? stamp - east : -stamp;
        return true;
    }

    private static string Describe(DateOrder order) => order switch { DateOrder.Dmy => "day first", DateOrder.Mdy => "month first", _ => "year first" };

    private DateOrder Settle(Row first, TimeColumn time, StampText example)
    {
        var orders = Survivors();
        var distinct = orders.DistinctBy(order => (order.First, order.Last)).ToList();
        if (distinct.Count > 1 && example.IsDotted && orders.Exists(order => order.Order == DateOrder.Dmy))
        {
            remarks.Warn($"Dates such as {Remarks.Quote(first[time.Column.Index])} were read day first, as is the custom with points. If not, give --date-order.");
            return DateOrder.Dmy;
        }

        if (distinct.Count > 1)
        {
            var choices = distinct.Select(o => $"--date-order {o.Order.ToString().ToLowerInvariant()} for {Describe(o.Order)} ({new DateTime(o.First):yyyy-MM-dd} to {new DateTime(o.Last):yyyy-MM-dd})");
            throw new InvalidDataException(
                $"The date {Remarks.Quote(first[time.Column.Index])} on line {first.Line} is ambiguous, and no other date in the file settles it. Give {string.Join(", or ", choices)}.");
        }

        remarks.Note($"Dates are {Describe(orders[0].Order)}: no other order fits the file.");
        return orders[0].Order;
    }

    /// <summary>The orders in which every date exists, each with the span that it gives.</summary>
    private List<Reading> Survivors()
    {
        List<Reading> orders = [.. Enum.GetValues<DateOrder>().Select(order => new Reading(order))];
        foreach (var row in table.Rows(_ => stop.ThrowIfCancellationRequested()).Where(row => row.Line >= layout.Heading.FirstLine))
        {
            foreach (var block in layout.Blocks)
            {
                if (StampText.TryParse(row[block.Time.Column.Index], out var text) && text is { HasDate: true, OrderIsPlain: false })
                {
                    for (var i = orders.Count - 1; i >= 0; i--)
                    {
                        if (!orders[i].Take(text) && orders.Count > 1)
                        {
                            orders.RemoveAt(i);
                        }
                    }
                }
            }

            if (orders.Count == 1)
            {
                break;
            }
        }

        // With a two-digit year, 25/10/25 and 26/10/25 are two days running, or one day in each of two years. No plant logs the latter.
        var sensible = orders.FindAll(order => order.YearLeaps == 0 || order.DaySteps > order.YearLeaps);
        return sensible.Count > 0 ? sensible : orders;
    }

    private sealed class Reading(DateOrder order)
    {
        private long _previous;

        public DateOrder Order => order;

        public long First { get; private set; } = long.MaxValue;

        public long Last { get; private set; }

        public int DaySteps { get; private set; }

        public int YearLeaps { get; private set; }

        public bool Take(StampText text)
        {
            if (!text.TryDay(order, out var day))
            {
                return false;
            }

            var days = _previous == 0 ? 0 : Math.Abs(day - _previous) / TimeSpan.TicksPerDay;
            DaySteps += days is > 0 and < 365 ? 1 : 0;
            YearLeaps += days >= 365 ? 1 : 0;
            (First, Last, _previous) = (Math.Min(First, day), Math.Max(Last, day), day);
            return true;
        }
    }
}
