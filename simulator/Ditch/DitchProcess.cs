using System.Runtime.CompilerServices;
using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Instruments;

namespace Edge.Simulator.Ditch;

/// <summary>The cells of a plant that aerates in turns, on ASM1, with its blower, its DO control and an ideal settler.</summary>
internal sealed class DitchProcess
{
    // BSM1's figure for clean water without oxygen, at 15 °C.
    private const double GramsAKilowattHour = 1800;
    private const double StandardSaturation = 8;

    // The DO controller: 1/d of KLa for each mg/L of error, and an integral time in days.
    private const double Gain = 80;
    private const double IntegralTime = 6.0 / 1440;

    // mg/L that a step may consume without its work being done.
    private const double OxygenTolerance = 0.01;
    private const int MostPasses = 5;

    private readonly DitchDesign _design;
    private readonly double _cellVolume;

    // m³/d that go from the last cell to the first: the return sludge, and a ditch's lap.
    private readonly double _circulation;

    // Every so many cells have air, from the first.
    private readonly int _airEvery;

    // In an aerated cell at full speed and 15 °C, 1/d.
    private readonly double _fullKla;

    private Liquor[] _cells;
    private double[] _integrals;
    private Asm1Kinetics _kinetics;
    private double _transfer = 1;

    /// <summary>The sludge is only roughly that of this plant, and takes some weeks to settle.</summary>
    public DitchProcess(DitchDesign design)
    {
        var cells = design.Layout switch { DitchLayout.OneTank => 1, DitchLayout.TwoTanks => 2, _ => 4 };
        _design = design;
        _cellVolume = design.Volume / cells;
        _airEvery = design.Layout == DitchLayout.Ditch ? 2 : 1;
        _circulation = design.Layout == DitchLayout.Ditch ? design.Volume * 1440 / design.LapMinutes : DitchDesign.Flow;
        _kinetics = new Asm1Kinetics(design.Sludge);

        // About 0.6 of the COD is burned. Three quarters of the nitrogen are nitrified, at 2.2 g of oxygen a gram
        // once denitrification has given its share back.
        var cod = design.Tkn * design.CodPerTkn;
        var demand = (0.6 * cod + 2.2 * 0.75 * design.Tkn) * DitchDesign.Flow / design.Volume;
        _fullKla = design.BlowerSize * _airEvery * demand / (StandardSaturation - 2);
        _integrals = [.. Enumerable.Repeat(_fullKla / 2, cells)];

        // X = (sludge age/retention)·Y·removed/(1 + b·sludge age)
        var (age, thickening) = (design.SludgeAgeDays, design.SludgeAgeDays * 24 / design.RetentionHours);
        var heterotrophs = thickening * 0.55 * cod / (1 + 0.11 * age);
        var nitrifiers = thickening * 0.18 * design.Tkn / (1 + 0.05 * age);
        var sludge = new Liquor(SS: 1, XS: 30, XBH: heterotrophs, XBA: nitrifiers, SNO: 5, SNH: 2, SND: 0.7, XND: 2, SALK: 5);
        _cells = [.. Enumerable.Repeat(sludge, cells)];
    }

    /// <summary>The longest span of one <see cref="Advance"/>.</summary>
    public static TimeSpan LongestStep { get; } = TimeSpan.FromMinutes(1);

    /// <summary>The last cell, where the ammonium and nitrate probes stand.</summary>
    public ref readonly Liquor Outlet => ref _cells[^1];

    /// <summary>In the last cell with air, mg/L.</summary>
    public double Oxygen => _cells[^_airEvery].SO;

    /// <summary>What the blower or the mixers drew over the last span, kW.</summary>
    public double Power { get; private set; }

    /// <summary>Multiplies the nitrifiers' growth from the next <see cref="Warm"/>: under 1 for an inhibitor.</summary>
    public double Vigour { get; set; } = 1;

    /// <summary>How the DO controller's probe errs.</summary>
    public Misreading OxygenMisreading { get; set; } = Misreading.None;

    public DitchProcess Copy()
    {
        var copy = (DitchProcess)MemberwiseClone();
        (copy._cells, copy._integrals) = ([.. _cells], [.. _integrals]);
        return copy;
    }

    /// <summary>Sets the water's temperature.</summary>
    public void Warm(double celsius)
    {
        var sludge = _design.Sludge with { MuA = Vigour * _design.Sludge.MuA };
        _kinetics = new Asm1Kinetics(sludge.At(celsius));
        _transfer = Math.Pow(1.024, celsius - 15);
    }

    /// <summary>One step of Euler's method, which is implicit in the two fast components: oxygen and readily degradable substrate.</summary>
    /// <param name="setpoint">The DO to hold, mg/L; 0 for a rest.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(TimeSpan span, in Wastewater feed, double setpoint)
    {
        var days = span.TotalDays;
        var through = feed.Flow + _circulation;
        var dilution = through / _cellVolume;

        // The settler sends back all solids but those that are wasted. Nobody wastes sludge from a plant without feed.
        var wasted = feed.Flow > 0 ? _design.Volume / _design.SludgeAgeDays : 0;
        var returned = Outlet.Thickened((through - wasted) / _circulation);
        var inflow = feed.Flow / through * feed.Liquor + _circulation / through * returned;

        var air = 0.0;
        for (var i = 0; i < _cells.Length; i++)
        {
            var cell = _cells[i];
            var kla = setpoint > 0 && i % _airEvery == 0 ? Blow(i, setpoint - OxygenMisreading.Of(cell.SO), days) : 0;
            air += kla;
            _cells[i] = React(cell, inflow, dilution, _transfer * kla, days);
            inflow = cell;
        }

        var blower = StandardSaturation * _cellVolume * air / GramsAKilowattHour / 24;
        Power = setpoint > 0 ? blower : _design.Mixing * _design.Volume / 1000;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Liquor React(in Liquor cell, in Liquor inflow, double dilution, double kla, double days)
    {
        // Newton's method on SO = SO₀ + h·f(SO). One pass does, but for the minutes after the air starts or stops.
        var guess = cell;
        for (var pass = 1; ; pass++)
        {
            _kinetics.Balance(guess, inflow, dilution, kla, out var slope);
            var (oxygenRate, substrateRate) = _kinetics.Relaxation(guess);
            var correction = (cell.SO + days * slope.SO - guess.SO) / (1 + days * (oxygenRate + dilution + kla));
            var oxygen = Math.Max(0, guess.SO + correction);
            if (Math.Abs(oxygen - guess.SO) * days * oxygenRate < OxygenTolerance || pass == MostPasses)
            {
                var substrate = Math.Max(0, cell.SS + days * slope.SS / (1 + days * substrateRate));
                return (cell + days * slope) with { SO = oxygen, SS = substrate };
            }

            guess = guess with { SO = oxygen };
        }
    }

    /// <returns>A cell's KLa at 15 °C, from a PI controller that keeps within the blower's speeds.</returns>
    private double Blow(int cell, double error, double days)
    {
        var least = _design.LeastSpeed * _fullKla;
        _integrals[cell] = Math.Clamp(_integrals[cell] + Gain * error * days / IntegralTime, least, _fullKla);
        return Math.Clamp(_integrals[cell] + Gain * error, least, _fullKla);
    }
}
