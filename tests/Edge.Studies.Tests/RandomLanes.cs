using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;
using Edge.Simulator.Numerics;
using Edge.Studies.Bsm1;

namespace Edge.Studies.Tests;

/// <summary>The activated-sludge lanes that the studies draw. docs/methods/simulator.md lists their ranges.</summary>
internal static class RandomLanes
{
    extension(StudyPlant)
    {
        /// <summary>A plant of any season, sized for its coldest week with more or less to spare.</summary>
        public static StudyPlant Random(ulong seed)
        {
            var random = SplitMix64.For(seed, nameof(StudyPlant));
            double Between(double low, double high) => double.Lerp(low, high, random.NextUniform());
            bool OneIn(int plants) => random.NextUniform() * plants < 1;

            var season = new Season(Between(10, 13), Between(18, 22), Between(0, 365));
            var (load, affinity) = (Between(0.75, 1.15), OneIn(2) ? Between(0.25, 0.6) : Between(0.6, 1.2));
            var returned = OneIn(3) ? Between(0.08, 0.2) : 0;
            var coldest = Math.Min(season.At(28), season.At(56));
            var size = load * Math.Pow(1.085, 15 - coldest) * (1 + (0.3 * (affinity - 0.4))) * (1 + (0.5 * returned)) * Between(1, 1.25);
            double[] volumes = [.. Bsm1Variant.Published.Volumes.Select(volume => Math.Round(volume * size * Between(0.8, 1.2)))];

            // Drawings err as a whole, by the water's depth, and tank by tank.
            var error = Between(-0.25, 0.25);
            double[] stated = [.. volumes.Select(volume => Math.Round(volume * (1 + Math.Clamp(error + Between(-0.1, 0.1), -0.25, 0.25))))];
            var sewer = ConstantInfluent.Bsm1.At(0);
            return new StudyPlant(seed)
            {
                Variant = new Bsm1Variant
                {
                    Volumes = volumes,
                    Season = season,
                    NightReturn = returned * load * sewer.Flow * sewer.Liquor.SNH / 1000,
                    ReturnHour = Between(20, 26),
                },
                OxygenAffinity = affinity,
                Load = load,
                Peaks = Between(0.9, 1.4),
                FixedRecycle = OneIn(2) ? Math.Round(load * sewer.Flow * Between(1.2, 3)) : null,
                InletProbe = !OneIn(3),
                StatedVolumes = OneIn(2) ? stated : null,
                Target = Math.Round(Between(1.5, 3.5), 1),
            };
        }
    }
}
