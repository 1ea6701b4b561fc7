using CsCheck;
using Edge.Simulator.ActivatedSludge;

namespace Edge.Simulator.Tests.ActivatedSludge;

public class Asm1Tests
{
    private static readonly Gen<Liquor> Sludge = Gen.Double[0, 1].Array[9].Select(u => new Liquor(
        SS: 100 * u[0], XS: 300 * u[1], XBH: 4000 * u[2], XBA: 300 * u[3], SO: 8 * u[4], SNO: 30 * u[5], SNH: 40 * u[6], SND: 10 * u[7], XND: 20 * u[8]));

    [Fact]
    public void Reactions_conserve_oxygen_demand_and_lose_nitrogen_only_as_gas() => Sludge.Check(liquor =>
    {
        var p = new Asm1Parameters();
        new Asm1Kinetics(p).Balance(liquor, default, dilution: 0, kla: 0, out var rate);
        var gas = -(rate.SNO + rate.SNH + rate.SND + rate.XND + p.IXB * (rate.XBH + rate.XBA) + p.IXP * rate.XP);

        Assert.True(gas > -1e-8);
        Assert.Equal(0, rate.Cod - rate.SO - 4.57 * rate.SNO - 1.71 * gas, 1e-7);
    });

    [Fact]
    public void Clean_water_takes_up_oxygen_at_the_transfer_rate()
    {
        var tank = new Asm1Tank(1000, default) { Kla = 144 };
        tank.Advance(TimeSpan.FromMinutes(10), default);

        Assert.Equal(8 * (1 - Math.Exp(-1)), tank.Contents.SO, 1e-6);
    }

    [Fact]
    public void The_clarifier_holds_back_particulates_and_not_solubles()
    {
        var tank = new Asm1Tank(1000, default) { SolidsLoss = 0.1 };
        tank.Advance(TimeSpan.FromDays(1), new Wastewater(2000, new Liquor(SI: 30, XI: 50)));

        Assert.Equal(30 * (1 - Math.Exp(-2)), tank.Contents.SI, 1e-6);
        Assert.Equal(500 * (1 - Math.Exp(-0.2)), tank.Contents.XI, 1e-6);
    }

    [Fact]
    public void A_tank_that_loses_its_air_runs_out_of_oxygen_without_going_below_zero() => Sludge.Check(
        liquor =>
        {
            var tank = new Asm1Tank(1000, liquor with { XBH = 3000 });
            tank.Advance(TimeSpan.FromHours(1), new Wastewater(20_000, new Liquor(SS: 300, SNH: 30, XBH: 3000)));

            Assert.InRange(tank.Contents.SO, -1e-6, 1e-3);
        },
        cases: 20);
}
