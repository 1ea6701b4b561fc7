using System.Text;

namespace Edge.Studies.Tests.Upsets;

/// <summary>An upset as text, for whoever must find out what went wrong.</summary>
internal static class DayTable
{
    public static string Of(Judge judge)
    {
        var upset = judge.Upset;
        var row = upset.Plant.Denitrifies ? 0.125 : 1;
        var text = new StringBuilder("  day    outlet: Edge   PLC healthy   effort: Edge    PLC healthy  carbon status alarms\n");
        for (var day = upset.Start - (row * Math.Min(2, Math.Floor(upset.Start / row))); day + row <= judge.End; day += row)
        {
            var (own, plc, healthy) = (judge.Edge[day, day + row], judge.Plc[day, day + row], judge.Healthy[day, day + row]);
            var alarms = own.SelectMany(moment => moment.Alarms).CountBy(code => code).Select(alarm => $"{alarm.Key} {100 * alarm.Value / own.Count}%");
            text.Append(null, $"{day,6:0.00}{(day >= upset.Start - 1e-6 && day < upset.Mend ? "*" : " ")} {own.Outlet(),13:0.0} {plc.Outlet(),5:0.0} {healthy.Outlet(),7:0.0}")
                .Append(null, $" {own.Effort(),14:0.0} {plc.Effort(),6:0.0} {healthy.Effort(),7:0.0} {own.Max(moment => moment.Truth.CarbonLeft),7:0}")
                .Append(null, $" {string.Concat(own.Select(moment => (int)moment.Status).Distinct().Order()),6} {string.Join(", ", alarms)}")
                .AppendLine(row == 1 && judge.IsStarved(judge.Edge, day) ? " STARVED" : "");
        }

        foreach (var (day, change) in judge.Edge.Events.Where(one => one.Change.Kind.Code.StartsWith("suspect-", StringComparison.Ordinal)))
        {
            text.AppendLine(null, $"{day,6:0.00} {(change.Raised ? "raised" : "cleared")}: {change.Kind.Cause}");
        }

        return text.ToString();
    }
}
