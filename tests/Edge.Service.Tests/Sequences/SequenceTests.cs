using Edge.Historian.Journal;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Service.Tests.Sequences;

public class SequenceTests
{
    [Fact]
    public Task No_sequence_of_faults_makes_the_PLC_apply_a_bump() => PlayAsync(from: 0, 2_000);

    [Fact(Explicit = true)]
    public Task Nor_does_any_of_a_hundred_thousand_more() => Task.WhenAll(Task.Run(() => PlayAsync(from: 1_000_000, 50_000)), Task.Run(() => PlayAsync(from: 1_050_000, 50_000)));

    [Fact]
    public Task Nor_does_any_over_Modbus() => PlayAsync(from: 0, 200, overModbus: true);

    [Fact(Explicit = true)]
    public Task Nor_does_any_of_two_thousand_more_over_Modbus() => PlayAsync(from: 1_000_000, 2_000, overModbus: true);

    private static async Task PlayAsync(int from, int count, bool overModbus = false)
    {
        using var folder = new ScratchFolder();
        var options = new JournalOptions { QueueMegabytes = 1, MaxMegabytes = 100 };
        await using var sound = new JournalWriter(folder.File("sound"), options, NullLogger.Instance, TimeProvider.System);
        await using var failing = new JournalWriter(folder.Write("failing", ""), options, NullLogger.Instance, TimeProvider.System);
        var (breaches, takeovers, stalls) = (new List<string>(), 0L, 0L);
        for (var seed = from; seed < from + count; seed++)
        {
            var sequence = new Sequence(seed, overModbus);
            if (await sequence.PlayAsync(folder.Path, seed % 10 == 0 ? sound : failing) is { } breach)
            {
                breaches.Add($"Seed {seed}: {breach}");
            }

            (takeovers, stalls) = (takeovers + sequence.Takeovers, stalls + sequence.Stalls);
        }

        TestContext.Current.TestOutputHelper.WriteLine($"{count:N0} sequences, {stalls:N0} stalls, {takeovers:N0} takeovers, {breaches.Count:N0} with a breach.");
        Assert.True(breaches.Count == 0, string.Join('\n', breaches.Take(12)));
        Assert.NotNull(failing.Health.Problem);
        Assert.True(stalls > count && takeovers > 2 * count, "The sequences are too tame to prove anything.");
    }
}
