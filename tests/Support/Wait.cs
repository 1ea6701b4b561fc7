using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Edge.Tests.Support;

internal static class Wait
{
    /// <summary>Polls until the condition holds. The limit is generous because it only ends a test that has already failed.</summary>
    public static Task Until(Func<bool> condition, int seconds = 90, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Until(() => Task.FromResult(condition()), seconds, what);

    public static async Task Until(Func<Task<bool>> condition, int seconds = 90, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var watch = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(watch.Elapsed.TotalSeconds < seconds, $"Still false after {seconds} s: {what}");
            await Task.Delay(15);
        }
    }
}
