using Edge.Estimators.MultiObserver;

namespace Edge.Estimators.Tests.MultiObserver;

/// <summary>The tank, the box and the rows of tests/reference/observer-run.csv.</summary>
internal static class ReferenceTank
{
    private static readonly NumberTable Table = new(Repository.Reference("observer-run.csv"));

    public static TimeSpan Period { get; } = TimeSpan.FromMinutes(15);

    public static TankModel Tank { get; } = new();

    public static DesignBox Box { get; } = new(new(6, 5, 40_000), new(13, 100, 160_000));

    public static double[][] Rows { get; } = Read("q_in", "ss_in", "q_air", "xbh_in", "ss_meas", "do_meas");

    public static TankSample[] Samples { get; } = [.. Rows.Select(r => new TankSample(r[0], r[1], r[2], r[3], r[4], r[5]))];

    public static TankState[] Truth { get; } = [.. Read("ss_true", "do_true", "xbh_true").Select(r => new TankState(r[0], r[1], r[2]))];

    public static ObserverGains Gains(TankState h = default, TankState k = default) => new(Tank, Box, h, [.. Enumerable.Repeat(k, 8)]);

    public static TankState[] Run(ObserverGains gains, TankState start, bool correct = true)
    {
        var observer = new TankObserver(gains);
        observer.Reset(start, Samples[0]);
        List<TankState> estimates = [start];
        foreach (var sample in Samples.Skip(1))
        {
            if (correct)
            {
                observer.Correct(Period, sample);
            }
            else
            {
                observer.Predict(Period, sample);
            }

            estimates.Add(observer.Estimate);
        }

        return [.. estimates];
    }

    public static void Near(TankState expected, TankState actual, double tolerance) =>
        Assert.True((expected - actual).ToArray().All(error => Math.Abs(error) <= tolerance), $"Expected {expected}, got {actual}");

    private static double[][] Read(params string[] names)
    {
        var columns = Array.ConvertAll(names, name => Table[name]);
        return [.. Enumerable.Range(0, Table.Rows).Select(row => Array.ConvertAll(columns, column => column[row]))];
    }
}
