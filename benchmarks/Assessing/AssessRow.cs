using Edge.Studies.Bsm1;

namespace Edge.Benchmarks.Assessing;

/// <summary>edge assess with its page, on a month of 5-minute rows and on ten times as many, in CPU time.</summary>
internal static class AssessRow
{
    private const int Month = 30;

    private static readonly TimeSpan Step = TimeSpan.FromMinutes(5);

    public static async Task RunAsync()
    {
        // The month comes first, so that it pays for compiling the code, as a user's run does.
        var (month, ten) = (await MeasureAsync(Month), await MeasureAsync(10 * Month));
        Console.WriteLine($"Ten times the rows take {ten / month:0.0} times as long");
    }

    private static async Task<double> MeasureAsync(int days)
    {
        var (plant, folder) = (new StudyPlant(1) { Days = days, FixedRecycle = 36_000 }, Workspace.NewFolder());
        var (export, configuration) = (Path.Combine(folder, "lane.csv"), Path.Combine(folder, "lane.json"));
        await File.WriteAllLinesAsync(export, Rows(plant).Prepend("time,WaterFlow,AmmoniumIn,AmmoniumOut,Applied"));
        await File.WriteAllTextAsync(configuration, new LaneSetup().Json(plant));

        using var answer = new StringWriter();
        var before = Environment.CpuUsage.TotalTime;
        string[] call = ["assess", export, "--config", configuration, "--report", Path.Combine(folder, "saving.html")];
        await Host.Commands.CommandLine.RunAsync(call, answer, TextWriter.Null);
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        Console.WriteLine($"{days} days, {days * (TimeSpan.FromDays(1) / Step):N0} rows: {seconds:0.0} s of CPU. {answer.ToString().Split('\n')[0]}");
        return seconds;
    }

    private static IEnumerable<string> Rows(StudyPlant plant)
    {
        var (lane, influent, random) = (plant.Start(), plant.Influent(), new Random(1));
        var controlled = new ControlledPlant(lane, Strategy.FixedOxygen, plant.Seed, fixedRecycle: true);
        double Noisy(double value) => value * (0.98 + (0.04 * random.NextDouble()));
        for (var time = TimeSpan.Zero; time.TotalDays < plant.Days; time += Step)
        {
            controlled.Run(Step, influent, CancellationToken.None);
            yield return $"{DateTime.UnixEpoch.AddYears(55) + time:s}Z,"
                + $"{Noisy(lane.Feed.Flow):0},{Noisy(lane.Feed.Liquor.SNH):0.00},{Noisy(lane.Tank(5).SNH):0.000},2";
        }
    }
}
