using Edge.Control.Aeration;
using Edge.Control.Aeration.Planning;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.Lane;

namespace Edge.Control.Tests.Aeration.Planning;

/// <summary>
/// The adjoint against finite differences of the cost, which is written out here from docs/methods/lane-plan.md.
/// The lane starts at rest, one thing is nudged for six hours, and the cost is summed until the nudge has died away.
/// </summary>
public class LaneEconomyTests
{
    private const int Nudged = 24;
    private const int Stages = 4 * LaneRow.PerDay;
    private const double Load = 550_000;

    /// <summary>The adjoint is exact at rest, so this is the error of the differences and of what is left after four days.</summary>
    private const double Tolerance = 0.002;

    private static readonly double[] Volumes = [1000, 800, 1300, 1500, 1200];
    private static readonly double[] Oxygen = [0, 0.3, 1.4, 2.2, 0.9];
    private static readonly Stage Usual = new(new LaneFlows(18_000, 30_000, 15_000), Load, Tariff: 1.3);
    private static readonly DischargePrices Prices = new(Outlet: 0.008, Probe: 0.012, Nitrate: 0.004);

    public static TheoryData<int, int> ProbesAndTanks => [(4, 1), (4, 2), (4, 3), (4, 4), (2, 1), (2, 3), (2, 4)];

    [Theory]
    [MemberData(nameof(ProbesAndTanks))]
    public void The_Hamiltonians_slope_is_what_a_higher_DO_costs(int probe, int tank)
    {
        const double Step = 1e-4;
        var lane = new Rig(probe);
        double[] With(double change) => [.. Oxygen.Select((level, i) => i == tank ? level + change : level)];
        double Hamiltonian(double change) => lane.Economy.Hamiltonian(tank, Oxygen[tank] + change, lane.Adjoint, lane.State, Usual, Oxygen);

        AssertAgrees(lane.Cost(Usual, With(Step)) - lane.Cost(Usual, With(-Step)), Hamiltonian(Step) - Hamiltonian(-Step));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void The_recycles_slope_is_what_more_pumping_costs(int probe)
    {
        var lane = new Rig(probe);
        Stage With(double change) => Usual with { Flows = Usual.Flows with { Recycle = Usual.Flows.Recycle + change } };

        AssertAgrees(lane.Cost(With(1), Oxygen) - lane.Cost(With(-1), Oxygen), 2 * lane.Economy.RecycleSlope(lane.Adjoint, lane.State, Usual, Oxygen));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void The_first_tanks_adjoint_is_what_more_load_costs(int probe)
    {
        var lane = new Rig(probe);
        var difference = lane.Cost(Usual with { Load = Load + 1 }, Oxygen) - lane.Cost(Usual with { Load = Load - 1 }, Oxygen);

        // A gram of nitrogen brings 2.5 g of oxygen demand.
        AssertAgrees(difference, 2 * (lane.Adjoint.Ammonium[0] + (2.5 * lane.Adjoint.Demand[0])));
    }

    private static void AssertAgrees(double difference, double perDay) => Assert.Equal(1, Nudged * LaneRow.Days * perDay / difference, Tolerance);

    private sealed class Rig
    {
        private static readonly Nitrifiers Nitrifiers = new(Capacity: 260, OxygenHalf: 0.5, AmmoniumHalf: 1);

        private readonly double[] _state = new double[LaneState.Substances * (Volumes.Length + 1)];
        private readonly double[] _adjoint = new double[LaneState.Substances * (Volumes.Length + 1)];
        private readonly int _probe;

        public Rig(int probe)
        {
            string[] zones = [null, "Swing", "A", "B", "Output"];
            var tuning = new AerationTuning
            {
                Tanks = [.. Volumes.Select((volume, i) => new TankTuning { Volume = volume, Zone = zones[i], Probe = i == probe })],
            };
            OutputRange[] outputs = [new("", 0.5, 3), new("A", 0.5, 3), new("B", 0.5, 3), new("Swing", 0, 1)];
            var setup = new LawSetup(tuning, TimeSpan.FromMinutes(1), new HashSet<Role> { Role.AmmoniumOut, Role.WaterFlow }, outputs);
            (Economy, _probe) = (new LaneEconomy(new LaneDesign(setup, Zone.All(setup)), Nitrifiers, Load), probe);
            for (var k = 0; k < 2 * Stages; k++)
            {
                Economy.Advance(State, Usual, Oxygen);
            }

            for (var k = 0; k < 2 * Stages; k++)
            {
                Economy.StepAdjoint(Adjoint, State, Usual, Oxygen, Prices);
            }
        }

        public LaneEconomy Economy { get; }

        public LaneState State => new(_state);

        public LaneState Adjoint => new(_adjoint);

        /// <summary>kWh, with these in place of the usual ones at first.</summary>
        public double Cost(Stage first, double[] firstOxygen)
        {
            var x = new LaneState(_state.ToArray());
            var cost = 0.0;
            for (var k = 0; k < Stages; k++)
            {
                var (stage, oxygen) = k < Nudged ? (first, firstOxygen) : (Usual, Oxygen);
                Economy.Advance(x, stage, oxygen);
                var discharged = (Prices.Outlet * x.Ammonium[4]) + (Prices.Probe * x.Ammonium[_probe]) + (Prices.Nitrate * x.Nitrate[4]);
                cost += LaneRow.Days * ((stage.Tariff * (Air(x, stage, oxygen) + (0.004 * stage.Flows.Recycle))) + (stage.Flows.Feed * discharged));
            }

            return cost;
        }

        // air = Σ (8/1800)/(8 − Oᵢ) · (Vᵢ·(k·Bᵢ·Oᵢ/(0.2 + Oᵢ) + 4.33·rᵢ) + q·(Oᵢ − Oᵢ₋₁))
        private static double Air(LaneState x, Stage stage, double[] oxygen)
        {
            var (turnover, air) = (30 * Load / Volumes.Sum() / 110, 0.0);
            for (var i = 1; i < Volumes.Length; i++)
            {
                var nitrified = Nitrifiers.MostAt(oxygen[i]) * x.Ammonium[i] / (1 + x.Ammonium[i]);
                var uptake = Volumes[i] * ((turnover * x.Demand[i] * oxygen[i] / (0.2 + oxygen[i])) + (4.33 * nitrified));
                air += 8 / 1800.0 / (8 - oxygen[i]) * (uptake + (stage.Flows.Total * (oxygen[i] - oxygen[i - 1])));
            }

            return air;
        }
    }
}
