using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;

namespace Edge.Historian.Exports.Tracks;

/// <summary>Reads each row's time. When it meets a date such as 01/02/25, it looks through the file, and then its kin, for one that settles the order.</summary>
internal sealed class StampReader(int dayShift, ExportOptions options, Survey own, Survey? kin, Remarks remarks)
{
    private ZoneCells? _zones;
    private DateOrder? _order;

    /// <summary>Whether the row gives a day and no time of day, which a stamp takes for midnight.</summary>
    public static bool IsDayAlone(Row row, TimeColumn time)
    {
        var cell = row[time.Column.Index];
        return time.Clock is null && (time.Parts is not null || (StampText.TryParse(cell, out var text) ? !text.HasClock
            : time.Unit is null ? cell.Length == "yyyyMMdd".Length
            : time.Unit == TimeUnit.Excel && NumberText.TryParse(cell, out var days) && double.IsInteger(days.Value)));
    }

    /// <param name="stamp">Ticks: positive in UTC, and negative on a local clock, which <see cref="LocalClock"/> converts later.</param>
    public bool TryRead(Row row, TimeColumn time, out long stamp)
    {
        var cell = row[time.Column.Index];
        var (given, offset) = (options.DateOrder, (long?)null);
        stamp = 0;
        if (time.Parts is { } parts)
        {
            if (!parts.TryRead(row, out stamp))
            {
                return false;
            }
        }
        else if (time.Unit is { } unit)
        {
            if (!NumberText.TryParse(cell, out var number) || number.Length < cell.Length || !NumericTime.TryTicks(number.Value + (unit == TimeUnit.Excel ? dayShift : 0), unit, out stamp))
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

            (stamp, offset) = (stamp + text.Clock, text.Offset);
        }
        else if (!NumericTime.TryPacked(cell, out stamp))
        {
            return false;
        }

        if (time.Clock is { } column)
        {
            if (!column.TryRead(row, out var clock, out var clockOffset))
            {
                return false;
            }

            (stamp, offset) = (stamp - (stamp % TimeSpan.TicksPerDay) + clock, clockOffset ?? offset);
        }

        offset ??= time.Offset;
        if (offset is null && time.Zone is { } zone)
        {
            _zones ??= new ZoneCells(LocalClock.Given(options.TimeZone), remarks);
            offset = _zones.OffsetOf(row, zone, stamp);
        }

        stamp = offset is { } east ? stamp - east : -stamp;
        return true;
    }

    private static string Describe(DateOrder order) => order switch { DateOrder.Dmy => "day first", DateOrder.Mdy => "month first", _ => "year first" };

    private DateOrder Settle(Row first, TimeColumn time, StampText example)
    {
        var orders = own.Orders;
        if (orders.Count > 1 && kin is not null && orders.FindAll(order => kin.Orders.Exists(other => other.Order == order.Order)) is { Count: > 0 } shared)
        {
            orders = shared;
        }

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
}
