using CsCheck;

namespace Edge.Tests.Support;

internal static class Seeded
{
    /// <summary>Checks the same cases on every run. A case that fails is handed to CsCheck, which shrinks and prints it.</summary>
    public static void Check<T>(this Gen<T> generator, Action<T> assert, int cases = 100, uint seed = 1)
    {
        var random = new PCG(seed, 0x5EED);
        for (var i = 0; i < cases; i++)
        {
            var start = random.ToString();
            var value = generator.Generate(random, null, out _);
            try
            {
                assert(value);
            }
            catch (Exception)
            {
                generator.Sample(assert, seed: start, iter: 200, threads: 1);
                throw;
            }
        }
    }
}
