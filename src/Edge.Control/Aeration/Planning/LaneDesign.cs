using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.Lane;

namespace Edge.Control.Aeration.Planning;

/// <summary>A loop's <c>Tanks</c>, joined to its outputs.</summary>
internal sealed class LaneDesign
{
    public const double HoursADay = 24;

    // The hours that water can stay in any real lane.
    public const double ShortestStay = 0.75;
    public const double LongestStay = 30 * HoursADay;

    /// <summary>mg/L. Water holds about 8, and the last of that costs air without end.</summary>
    private const double HighestOxygen = 7;

    private const string MainZone = "Output";

    /// <exception cref="LawDesignException">The tanks and the outputs do not go together, or cannot be a real lane.</exception>
    public LaneDesign(LawSetup setup, Zone[] zones)
    {
        (Tuning, Zones, Inputs) = ((AerationTuning)setup.Tuning, zones, setup.Inputs);
        Recycle = setup.Outputs.FirstOrDefault(output => output.IsRecycle);
        Refuse(Tuning.LaneProblems().Select(problem => problem.Under("Tuning")));
        var tanks = Tuning.Tanks;
        ZoneOf = [.. tanks.Select((tank, i) => Find(tank.Zone, i))];
        var probe = tanks.FindIndex(tank => tank.Probe);
        var aerated = tanks.Where((_, i) => ZoneOf[i] >= 0 && !zones[ZoneOf[i]].Swings).Sum(tank => tank.Volume);
        Layout = new LaneLayout([.. tanks.Select(tank => tank.Volume)], aerated, probe < 0 ? tanks.Count - 1 : probe);
        Refuse(Problems());
    }

    public AerationTuning Tuning { get; }

    public IReadOnlySet<Role> Inputs { get; }

    public LaneLayout Layout { get; }

    /// <summary>The loop's outputs, but for the recycle.</summary>
    public Zone[] Zones { get; }

    /// <summary>The output after the zones, in m³/h; null where Edge does not set it.</summary>
    public OutputRange? Recycle { get; }

    /// <summary>For each tank, its index among the zones; −1 for a tank without air.</summary>
    public int[] ZoneOf { get; }

    public bool HasSwingZone => Array.Exists(Zones, zone => zone.Swings);

    public int Outputs => Zones.Length + (Recycle is null ? 0 : 1);

    /// <summary>The range of a zone in mg/L, or of the recycle in m³/h.</summary>
    public (double Min, double Max) RangeOf(int output) =>
        output < Zones.Length ? (Zones[output].Min, Zones[output].Max) : (Recycle!.Min, Recycle.Max);

    public static string NameOf(Zone zone) => zone.Name.Length == 0 ? MainZone : zone.Name;

    public IEnumerable<string> Warnings()
    {
        if (Tuning.ReturnFlow is null && !Inputs.Contains(Role.ReturnFlow))
        {
            yield return "Neither Tuning:ReturnFlow nor a ReturnFlow input is given, so the return sludge is taken to equal the mean feed.";
        }

        if (Tuning.RecycleFlow is null && !Inputs.Contains(Role.RecycleFlow) && Recycle is null && ZoneOf[0] < 0)
        {
            yield return "The first tank has no air, but neither Tuning:RecycleFlow nor a RecycleFlow input is given, so the lane is taken to have no internal recycle. If that is so, set it to 0.";
        }

        if (Layout.Volume / Tuning.ReturnFlow is < 2 or > 100 and < double.PositiveInfinity)
        {
            yield return $"At Tuning:ReturnFlow alone the water would stay {Layout.Volume / Tuning.ReturnFlow:0.#} hours in the tanks, where 4 to 60 is usual. Check that the volumes are in m³, the flow in m³/h, and both for one lane.";
        }

        if (Tuning.PeakLimit < Tuning.DailyLimit)
        {
            yield return "Tuning:PeakLimit is under Tuning:DailyLimit, which therefore never acts.";
        }
    }

    private static void Refuse(IEnumerable<KeyProblem> problems)
    {
        if (problems.FirstOrDefault() is { } problem)
        {
            throw new LawDesignException(problem.Key, problem.Problem);
        }
    }

    private int Find(string? name, int tank)
    {
        var found = string.IsNullOrWhiteSpace(name) ? -1 : Array.FindIndex(Zones, zone => NameOf(zone).Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        return found >= 0 || string.IsNullOrWhiteSpace(name) ? found : throw new LawDesignException(
            $"Tuning:Tanks:{tank}:Zone", $"is '{name}', which is no zone of this loop. Use one of {string.Join(", ", Zones.Select(NameOf))}, or leave it out for a tank without air.");
    }

    private IEnumerable<KeyProblem> Problems()
    {
        if (!Inputs.Contains(Role.WaterFlow))
        {
            yield return new("Inputs:WaterFlow", "is missing, and a loop with Tuning:Tanks needs it. Give the flow into this lane.");
        }

        if (Zones[0].Min <= 0)
        {
            yield return new("Output:Min", "is 0 or missing, but with Tuning:Tanks the main output always has air. Set it to the lowest DO that the sludge may have, such as 0.5.");
        }

        foreach (var (i, zone) in Zones.Index())
        {
            var key = i == 0 ? MainZone : $"Zones:{zone.Name}";
            if (i > 0 && zone.Name.Equals(MainZone, StringComparison.OrdinalIgnoreCase))
            {
                yield return new(key, "has the name by which Tuning:Tanks means the loop's Output. Rename the zone.");
            }

            if (!ZoneOf.Contains(i))
            {
                yield return new(key, $"is named by no tank. Give \"Zone\": \"{NameOf(zone)}\" to each of Tuning:Tanks that it aerates.");
            }

            if (zone.Max > HighestOxygen)
            {
                yield return new($"{key}:Max", $"is {zone.Max:G4} mg/L, which is near saturation. Set it to {HighestOxygen} or less: the plan goes there when the target is out of reach.");
            }
        }

        if (!ZoneOf.Take(Layout.Probe + 1).Any(zone => zone >= 0))
        {
            yield return new($"Tuning:Tanks:{Layout.Probe}:Probe", "puts the ammonium probe before any air, where it cannot show what the air does. Give that probe as AmmoniumIn, and one further down as AmmoniumOut.");
        }

        (string Key, double? Flow, double Minutes)[] flows =
        [
            ("Tuning:ReturnFlow", Tuning.ReturnFlow, 60 * ShortestStay), ("Tuning:MeanFlow", Tuning.MeanFlow, 60 * ShortestStay),
            ("Tuning:RecycleFlow", Tuning.RecycleFlow, 15), ($"{RecycleOptions.Zone}:Max", Recycle?.Max, 15),
        ];
        foreach (var (key, flow, least) in flows)
        {
            var minutes = 60 * Layout.Volume / flow;
            if (minutes < least)
            {
                yield return new(key, $"is {flow:G6} m³/h, which would pass all {Layout.Volume:G6} m³ of Tuning:Tanks in {minutes:G2} minutes. Check its unit, and that the volumes are in m³.");
            }
            else if (flow > 0 && minutes > 60 * LongestStay)
            {
                yield return new(key, $"is {flow:G6} m³/h, which would take {minutes / 60 / 24:0} days to pass the {Layout.Volume:G6} m³ of Tuning:Tanks. Check its unit, and that the volumes are in m³.");
            }
        }
    }
}
