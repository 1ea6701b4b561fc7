using Edge.Simulator.Denitrification;
using Edge.Simulator.Numerics;
using Edge.Simulator.Plant;

namespace Edge.Studies.Denitrification;

/// <summary>The standard scenario's filter with its noisy, lagging probes, one sample at a time.</summary>
internal sealed class DenitrifierPlant : IDenitrifierPlant
{
    private const double ProbeLagHours = 0.05;

    private readonly DenitrifierScenario _scenario;
    private readonly DenitrifyingFilter _filter;
    private readonly SplitMix64 _noise;
    private readonly int _analyserSamples;
    private (double Nitrate, double Nitrite) _lagged;
    private (double Nitrate, double Nitrite) _inAnalysis;
    private (double Nitrate, double Nitrite) _shown;

    public DenitrifierPlant(DenitrifierScenario scenario)
    {
        (_scenario, _filter, _noise) = (scenario, new DenitrifyingFilter(scenario.Filter), new SplitMix64(scenario.Seed));
        _analyserSamples = (int)Math.Round(scenario.AnalyserCycle / DenitrifierScenario.Step);
        _filter.Advance(TimeSpan.FromHours(3), Feed with { Carbon = FirstDose });
        _lagged = _inAnalysis = _shown = (Outlet.Nitrate, Outlet.Nitrite);
        Read();
    }

    public int Sample { get; private set; }

    public double FirstDose => 85;

    public double PumpShare => 1;

    public double Hours => Sample * DenitrifierScenario.Step.TotalHours;

    public bool IsWashing => DenitrifierScenario.IsWashing(Sample);

    public DenitrifierReadings Readings { get; private set; }

    public ProcessUpset Trouble { get; set; } = ProcessUpset.None;

    public FilterWater Outlet => _filter.Outlet;

    private FilterFeed Feed => _scenario.Feed(Hours);

    public void Advance(double dose)
    {
        if (Trouble.Flows && !IsWashing)
        {
            _filter.Activity = Trouble.Activity;
            _filter.DemandMultiplier = DenitrifierScenario.Demand(Hours);
            _filter.Advance(DenitrifierScenario.Step, Feed with { Carbon = dose });
            var follow = 1 - Math.Exp(-DenitrifierScenario.Step.TotalHours / ProbeLagHours);
            _lagged = (double.Lerp(_lagged.Nitrate, Outlet.Nitrate, follow), double.Lerp(_lagged.Nitrite, Outlet.Nitrite, follow));
        }
        else if (Trouble.Flows && !DenitrifierScenario.IsWashing(Sample - 1))
        {
            _filter.Wash();
        }

        Sample++;
        Read();
    }

    // Three draws in every sample, washes included, so that all strategies meet the same noise.
    private void Read()
    {
        var inlet = Math.Max(0, Feed.Nitrate + 0.15 * _noise.NextNormal());
        var outlet = (
            Math.Max(0, _lagged.Nitrate + 0.1 * _noise.NextNormal()),
            Math.Max(0, _lagged.Nitrite + (0.02 + 0.02 * _lagged.Nitrite) * _noise.NextNormal()));
        if (_analyserSamples == 0)
        {
            _shown = outlet;
        }
        else if (Sample % _analyserSamples == 0)
        {
            (_shown, _inAnalysis) = (_inAnalysis, outlet);
        }

        var flow = IsWashing || !Trouble.Flows ? 0 : Feed.Velocity * _scenario.BedArea;
        Readings = new DenitrifierReadings(flow, inlet, _shown.Nitrate, _shown.Nitrite, _shown.Nitrate + _shown.Nitrite);
    }
}
