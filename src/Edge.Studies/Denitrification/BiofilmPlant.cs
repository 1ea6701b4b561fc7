using Edge.Simulator.Denitrification;
using Edge.Simulator.Numerics;
using Edge.Simulator.Plant;

namespace Edge.Studies.Denitrification;

/// <summary>The biofilm scenario's filter, weather, pump and analysers, one sample at a time.</summary>
internal sealed class BiofilmPlant : IDenitrifierPlant
{
    private const double RainsADay = 0.25;
    private const double RainHours = 8;
    private const double WanderHours = 4;

    // The pump stalls below this share of the usual rate.
    private const double LeastFlow = 0.05;

    private static readonly double StepHours = DenitrifierScenario.Step.TotalHours;

    private readonly BiofilmScenario _scenario;
    private readonly BiofilmFilter _filter;
    private readonly SplitMix64 _weather;
    private readonly SplitMix64 _meter;
    private readonly Analyser[] _analysers;
    private (double Start, double Size) _rain = (-RainHours, 0);
    private (double Flow, double Nitrate) _wander;
    private FilterFeed _feed;

    public BiofilmPlant(BiofilmScenario scenario)
    {
        (_scenario, _filter) = (scenario, new BiofilmFilter(scenario.Filter) { Temperature = scenario.Temperature });
        (_weather, _meter) = (SplitMix64.For(scenario.Seed, "weather"), SplitMix64.For(scenario.Seed, "meter"));
        _analysers = [new(scenario, "in", 0.05), new(scenario, "nitrate", 0.05), new(scenario, "nitrite", 0.02), new(scenario, "nox", 0.05)];
        _feed = NextFeed();
        FirstDose = RatioAndPi.Ratio(_feed.Nitrate);
        _filter.Advance(TimeSpan.FromHours(3), _feed with { Carbon = scenario.PumpShare * FirstDose });
        PumpShare = scenario.PumpShare;
        Read();
    }

    public int Sample { get; private set; }

    public double FirstDose { get; }

    public DenitrifierReadings Readings { get; private set; }

    public ProcessUpset Trouble { get; set; } = ProcessUpset.None;

    public FilterWater Outlet => _filter.Outlet;

    public double PumpShare { get; private set; }

    private double Hours => Sample * StepHours;

    public void Advance(double dose)
    {
        if (Trouble.Flows && !DenitrifierScenario.IsWashing(Sample))
        {
            _filter.Activity = Trouble.Activity;
            var asked = dose * Readings.Flow / _scenario.BedArea;
            PumpShare = asked < LeastFlow * RatioAndPi.Ratio(_scenario.MeanNitrate) * _scenario.MeanVelocity ? 0 : _scenario.PumpShare;
            _filter.Advance(DenitrifierScenario.Step, _feed with { Carbon = PumpShare * asked / _feed.Velocity });
        }
        else if (Trouble.Flows && !DenitrifierScenario.IsWashing(Sample - 1))
        {
            _filter.Wash();
        }

        Sample++;
        _feed = NextFeed();
        Read();
    }

    private static double Wave(double hours, double period) => Math.Cos(2 * Math.PI * hours / period);

    // The same draws in every sample, so that all strategies meet the same weather.
    private FilterFeed NextFeed()
    {
        var (chance, size) = (_weather.NextUniform(), 0.2 + 0.4 * _weather.NextUniform());
        _rain = Hours > _rain.Start + RainHours && chance < RainsADay * StepHours / 24 ? (Hours, size) : _rain;
        var rain = Hours < _rain.Start + RainHours ? _rain.Size * (1 - Wave(Hours - _rain.Start, RainHours)) / 2 : 0;
        _wander = (Wandered(_wander.Flow), Wandered(_wander.Nitrate));

        // Rain adds water, dilutes the nitrate and cools the feed. Saturation is about 468/(31.6 + T) g/m³.
        var (flowPhase, nitratePhase) = (Hours - _scenario.PeakHour, Hours - _scenario.PeakHour - _scenario.NitrateLagHours);
        _filter.Temperature = _scenario.Temperature + 0.5 * Wave(Hours - 16, 24) - 2 * rain;
        return new FilterFeed(
            Velocity: _scenario.MeanVelocity * (1 + 0.3 * Wave(flowPhase, 24) + 0.03 * _wander.Flow + rain),
            Nitrate: _scenario.MeanNitrate * (1 + _scenario.NitrateSwing * (Wave(nitratePhase, 24) + 0.3 * Wave(Hours, 9)) + 0.04 * _wander.Nitrate) / (1 + 0.7 * rain),
            Carbon: 0,
            Oxygen: _scenario.OxygenShare * 468 / (31.6 + _filter.Temperature) * (1 + 0.1 * Wave(flowPhase, 24)));

        // An Ornstein–Uhlenbeck process of variance 1.
        double Wandered(double value) => value * (1 - StepHours / WanderHours) + Math.Sqrt(2 * StepHours / WanderHours) * _weather.NextNormal();
    }

    private void Read()
    {
        var flow = _feed.Velocity * _scenario.BedArea * (1 + 0.005 * _meter.NextNormal());
        Readings = new DenitrifierReadings(
            DenitrifierScenario.IsWashing(Sample) || !Trouble.Flows ? 0 : flow,
            _analysers[0].Read(Hours, _feed.Nitrate),
            _analysers[1].Read(Hours, Outlet.Nitrate),
            _analysers[2].Read(Hours, Outlet.Nitrite),
            _analysers[3].Read(Hours, Outlet.Nitrate + Outlet.Nitrite));
    }

    /// <param name="floor">The standard deviation of a result near zero, mg N/L.</param>
    private sealed class Analyser(BiofilmScenario scenario, string name, double floor)
    {
        private readonly SplitMix64 _noise = SplitMix64.For(scenario.Seed, name);
        private double _sampledAt = double.NaN;
        private double _result;
        private double _shown;

        public double Read(double hours, double truth)
        {
            var cycle = scenario.AnalyserCycle.TotalHours;
            if (double.IsNaN(_sampledAt))
            {
                (_sampledAt, _result, _shown) = (-cycle * _noise.NextUniform(), truth, truth);
            }
            else if (hours >= _sampledAt + cycle)
            {
                (_sampledAt, _result) = (_sampledAt + cycle, Math.Max(0, truth + (floor + scenario.AnalyserNoise * truth) * _noise.NextNormal()));
            }

            return _shown = hours >= _sampledAt + cycle / 2 ? _result : _shown;
        }
    }
}
