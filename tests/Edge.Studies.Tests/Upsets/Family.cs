using Edge.Studies.Denitrification;
using Edge.Studies.Tests.Denitrification;
using Edge.Studies.Tests.Upsets.Plants;

namespace Edge.Studies.Tests.Upsets;

/// <summary>A kind of plant. Upsets are numbered within a family, and a few in a row strike the same plant.</summary>
/// <param name="Draw">Makes the plant of a seed, with weather for that many days.</param>
internal sealed record Family(string Name, Func<ulong, int, UpsetPlant> Draw)
{
    private const int UpsetsOnAPlant = 4;

    public static IReadOnlyList<Family> All { get; } =
    [
        new("plan", (seed, days) => new Lane(seed, days, plans: true)),
        new("cascade", (seed, days) => new Lane(seed + 1_000_000, days, plans: false)),
        new("nitrifier", (seed, days) => new Nitrifier(seed, days)),
        new("ditch", (seed, days) => new TankInTurns(seed, days)),
        new("biofilm", (seed, _) => new Denitrifier(BiofilmScenario.Draw(seed))),
        new("bed", (seed, _) => new Denitrifier(RandomPlants.Draw((int)seed).Scenario)),
    ];

    public static Family Named(string name) =>
        All.FirstOrDefault(family => family.Name == name)
        ?? throw new ArgumentException($"'{name}' is no family. These are: {string.Join(", ", All.Select(family => family.Name))}.");

    public IEnumerable<Upset> Upsets(int first, int count)
    {
        foreach (var numbers in Enumerable.Range(first, count).GroupBy(number => number / UpsetsOnAPlant))
        {
            var site = new Site(Draw((ulong)numbers.Key, Upset.LongestDays));
            foreach (var number in numbers)
            {
                yield return Upset.Draw($"{Name}:{number}", site);
            }
        }
    }
}

/// <summary>A plant with the runs that all its upsets share. Each is played as far as it is asked for.</summary>
internal sealed class Site(UpsetPlant plant)
{
    public UpsetPlant Plant => plant;

    public Run Healthy => field ??= new Run(plant, Controller.Edge);

    public Run HealthyUnderPlc => field ??= new Run(plant, Controller.Plc);
}
