using System.Runtime.CompilerServices;
using Edge.Simulator.Ditch;

namespace Edge.Studies.Ditch;

/// <summary>What a stretch of days came to. Concentrations are true values at the outlet, weighted by flow, in mg N/L.</summary>
/// <param name="Ammonium">The mean.</param>
/// <param name="WorstDay">The highest daily mean of ammonium.</param>
/// <param name="Nitrogen">Total nitrogen.</param>
/// <param name="Energy">Of the blower and the mixers, kWh/d.</param>
/// <param name="Cost">The energy, and 10 kWh for each kg of nitrogen discharged.</param>
/// <param name="Bill">The energy at <see cref="DitchRun.Tariff"/>.</param>
/// <param name="Starts">Of the air, in a day.</param>
/// <param name="NoNitratePercent">The share of the time at rest with under 0.2 mg N/L of nitrate.</param>
internal sealed record DitchScore(double Ammonium, double WorstDay, double Nitrogen, double Energy, double Cost, double Bill, double Starts, double NoNitratePercent);

/// <summary>One rule, played on one plant. The rule sees the probes alone.</summary>
internal sealed class DitchRun
{
    public const int SamplesADay = 1440 / MinutesASample;

    private const int MinutesASample = 5;
    private const double KilowattHoursAKilogram = 10;

    private readonly DitchDesign _design;
    private readonly Day[] _days;
    private double _sensedAmmonium;
    private double _sensedNitrate;
    private double _ammoniumReading;
    private double _applied;

    // Null in the first phase, whose start was not seen.
    private TimeSpan? _age;

    /// <param name="plant">Where and when.</param>
    /// <param name="rule">A new one.</param>
    /// <param name="laboratory">Gets the true ammonium before each sample, to fill a bottle from.</param>
    public DitchRun(DitchCase plant, IAirRule rule, Action<double>? laboratory = null)
    {
        (_design, _days, End) = (plant.Design, new Day[plant.Days], plant.Start.Copy());
        (_sensedAmmonium, _sensedNitrate) = (End.Outlet.SNH, End.Outlet.SNO);
        for (var sample = 0; sample < plant.Days * SamplesADay; sample++)
        {
            var day = (double)sample / SamplesADay;
            var feed = plant.Feed(sample);
            laboratory?.Invoke(End.Outlet.SNH);
            if (sample % (SamplesADay / 4) == 0)
            {
                End.Warm(_design.Temperature(plant.FirstDay + day));
            }

            var readings = Read(sample, plant.Noise.AsSpan(4 * sample, 4), feed.Flow / 24);
            ref var tally = ref _days[sample / SamplesADay];
            Apply(rule.Decide(readings), ref tally);
            Advance(feed, Tariff[readings.Time.Hours], ref tally);
        }
    }

    public static TimeSpan SamplePeriod { get; } = TimeSpan.FromMinutes(MinutesASample);

    /// <summary>0.6 from 23:00 to 06:00, 2.5 from 16:00 to 21:00, and otherwise 1.</summary>
    public static IReadOnlyList<double> Tariff { get; } =
        [.. Enumerable.Range(0, 24).Select(hour => hour switch { < 6 or 23 => 0.6, >= 16 and < 21 => 2.5, _ => 1 })];

    /// <summary>The plant as the run left it.</summary>
    public DitchProcess End { get; }

    /// <summary>How many phases were shorter than their least time, or longer than their most.</summary>
    public int BrokenPhases { get; private set; }

    /// <summary>Of all days but those of settling.</summary>
    public DitchScore Score => field ??= Between(DitchCase.SettlingDays, _days.Length);

    /// <summary>The daily means of ammonium from the first scored day on.</summary>
    public IEnumerable<double> DailyAmmonium => _days.Skip(DitchCase.SettlingDays).Select(day => day.Ammonium / day.Water);

    public DitchScore Between(int firstDay, int endDay)
    {
        var days = _days[firstDay..endDay];
        var water = days.Sum(day => day.Water);
        var energy = days.Average(day => day.Energy);
        return new DitchScore(
            Ammonium: days.Sum(day => day.Ammonium) / water,
            WorstDay: days.Max(day => day.Ammonium / day.Water),
            Nitrogen: days.Sum(day => day.Nitrogen) / water,
            Energy: energy,
            Cost: energy + (KilowattHoursAKilogram * days.Average(day => day.Nitrogen) / 1000),
            Bill: days.Average(day => day.Bill),
            Starts: days.Average(day => day.Starts),
            NoNitratePercent: 100 * days.Average(day => day.MinutesWithoutNitrate) / 1440);
    }

    private DitchReadings Read(int sample, ReadOnlySpan<double> noise, double flow)
    {
        if (!_design.HasAnalyser || sample % 2 == 0)
        {
            _ammoniumReading = Math.Max(0, _sensedAmmonium + (_design.ProbeNoise * noise[0]));
        }

        var nitrate = Math.Max(0, _sensedNitrate + (_design.ProbeNoise * noise[1]));
        var oxygen = Math.Max(0, End.Oxygen + (0.03 * noise[2]));
        var time = TimeSpan.FromMinutes(sample * MinutesASample);
        return new DitchReadings(time, _ammoniumReading, nitrate, oxygen, flow * (1 + (0.01 * noise[3])), _applied);
    }

    private void Apply(double setpoint, ref Day tally)
    {
        var on = _applied > 0;
        var (least, most) = on ? (_design.MinOn, DitchDesign.MaxOn) : (_design.MinOff, _design.MaxOff);
        if (on != setpoint > 0)
        {
            BrokenPhases += _age < least ? 1 : 0;
            tally.Starts += on ? 0 : 1;
            _age = TimeSpan.Zero;
        }
        else if (_age == most)
        {
            BrokenPhases++;
        }

        _age += SamplePeriod;
        _applied = setpoint;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(in Simulator.ActivatedSludge.Wastewater feed, double price, ref Day tally)
    {
        var step = DitchProcess.LongestStep;
        var sensing = 1 - Math.Exp(-(step / _design.ProbeLag));
        var water = feed.Flow / 1440;
        for (var minute = 0; minute < MinutesASample; minute++)
        {
            End.Advance(step, feed, _applied);
            ref readonly var outlet = ref End.Outlet;
            _sensedAmmonium += sensing * (outlet.SNH - _sensedAmmonium);
            _sensedNitrate += sensing * (outlet.SNO - _sensedNitrate);
            tally.Water += water;
            tally.Ammonium += water * outlet.SNH;
            tally.Nitrogen += water * (outlet.SNH + outlet.SNO + outlet.SND);
            tally.Energy += End.Power / 60;
            tally.Bill += price * End.Power / 60;
            tally.MinutesWithoutNitrate += _applied == 0 && outlet.SNO < 0.2 ? 1 : 0;
        }
    }

    // Sums, in m³, g N and kWh.
    private struct Day
    {
        public double Water;
        public double Ammonium;
        public double Nitrogen;
        public double Energy;
        public double Bill;
        public int Starts;
        public int MinutesWithoutNitrate;
    }
}
