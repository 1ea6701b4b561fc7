namespace Edge.Tests.Support;

/// <summary>Input n is made from seed n alone, so a failure names the seed that repeats it.</summary>
internal static class Fuzzer
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>Fails on a hang, on runaway allocation, and on any exception but the protocol's own.</summary>
    /// <returns>A line of results.</returns>
    public static async Task<string> RunAsync<TRefusal>(string name, int inputs, long mostBytes, Action<int> run)
        where TRefusal : Exception
    {
        var (seed, refused, most) = (0, 0, 0L);
        var fuzzing = Task.Run(() =>
        {
            for (seed = 0; seed < inputs; seed++)
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                var failure = Record.Exception(() => run(seed));
                refused += failure is null ? 0 : 1;
                most = Math.Max(most, GC.GetAllocatedBytesForCurrentThread() - before);
                if (failure is not (null or TRefusal) || most > mostBytes)
                {
                    Assert.Fail($"The {name} failed on seed {seed}, having allocated up to {most} bytes: {failure}");
                }
            }
        });

        for (var last = -1; await Task.WhenAny(fuzzing, Task.Delay(Patience)) != fuzzing; last = seed)
        {
            Assert.True(seed != last, $"Seed {seed} hangs.");
        }

        await fuzzing;
        return $"{name}: {inputs} inputs, {refused} raised a protocol error, at most {most >> 10} KiB allocated for one";
    }
}
