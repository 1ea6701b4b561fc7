using Edge.Control.Biomass;
using Edge.Control.Signals;
using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Influents;
using Edge.Simulator.Numerics;

namespace Edge.Control.Tests.Biomass;

/// <summary>
/// A random nitrifying tank on full ASM1, with sewage that wanders and rain. Its owner knows its size, its sludge flows,
/// its transfer coefficient and its feed's usual COD. Its kinetics and its organic nitrogen are not the loop's.
/// </summary>
internal sealed class OrdinaryTank
{
    public const int Days = 24;
    public const int SamplesADay = 288;

    public static readonly TimeSpan Period = TimeSpan.FromDays(1) / SamplesADay;
    public static readonly Role[] Roles = [Role.WaterFlow, Role.AirFlow, Role.Oxygen, Role.AmmoniumIn, Role.AmmoniumOut];

    private readonly double _volume;
    private readonly double _wasted;
    private readonly double _transfer;
    private readonly double _cod;

    public OrdinaryTank(ulong seed)
    {
        var random = SplitMix64.For(seed, nameof(OrdinaryTank));
        double Between(double low, double high) => double.Lerp(low, high, random.NextUniform());
        double Noisy(double value, double share, double floor) => value + (((share * value) + floor) * random.NextNormal());

        var mean = ConstantInfluent.Bsm1.At(0);
        var (stay, age, setpoint) = (Between(10, 20) / 24, Between(8, 20), Between(1.2, 2.5));
        var (carbon, ammonium, organic) = (Between(0.8, 1.3), Between(0.8, 1.3), Between(0.04, 0.065));
        var kinetics = new Asm1Parameters { MuH = Between(3, 6), KS = Between(8, 20), Kh = Between(2, 3.5), KOH = Between(0.15, 0.3), EtaG = Between(0.6, 0.9), MuA = Between(0.5, 0.8) };
        (_volume, _wasted) = (stay * mean.Flow, stay / age / (2 - (stay / age)));
        (_transfer, _cod) = (Between(3, 7) / _volume, carbon * (mean.Liquor.SS + mean.Liquor.XS));
        Wastewater Feed(Wastewater sewage)
        {
            var water = carbon * sewage.Liquor;
            return sewage with { Liquor = water with { SNH = ammonium * sewage.Liquor.SNH, SND = organic * water.SS, XND = organic * water.XS, SALK = 7 } };
        }

        var grown = ((0.67 * _cod) + 28) / stay / (0.115 + (1 / age));
        var tank = new Asm1Tank(_volume, new Liquor(SS: 2, XS: 30, XBH: grown, XBA: 0.06 * grown, SO: setpoint, SNO: 25, SNH: 1)) { Parameters = kinetics, SolidsLoss = stay / age, Kla = 100 };
        var influent = new WanderingInfluent(new GeneratedInfluent(seed, rain: false), seed);
        for (var i = -4 * SamplesADay; i < Days * SamplesADay; i++)
        {
            var (feed, kla) = (Feed(influent.At(10 + ((double)i / SamplesADay))), tank.Kla);
            tank.Advance(Period, feed);
            var z = tank.Contents;
            tank.Kla = Math.Clamp(kla * Math.Exp(0.05 * (setpoint - z.SO)), 10, 400);
            if (i >= 0)
            {
                double[] readings =
                [
                    Noisy(feed.Flow / 24, 0.01, 0), Noisy(kla / 24 / _transfer, 0.01, 0), Noisy(z.SO, 0, 0.05), Noisy(feed.Liquor.SNH, 0, 0.5), Noisy(z.SNH, 0.02, 0.05),
                ];
                Samples.Add((readings, z.XBH, Uptake(kinetics, z)));
            }
        }
    }

    /// <summary>The readings of <see cref="Roles"/>, and the truth in the loop's units.</summary>
    public List<(double[] Readings, double Biomass, double Uptake)> Samples { get; } = [];

    public BiomassTuning Tuning() => new()
    {
        Volume = _volume,
        OxygenTransfer = _transfer,
        OxygenSaturation = 8,
        ReturnRatio = 1,
        WasteRatio = _wasted,
        SubstrateIn = _cod,
        Yield = 0.67,
    };

    private static double Uptake(Asm1Parameters p, Liquor z)
    {
        var heterotrophs = (1 - p.YH) / p.YH * p.MuH * z.SS / (p.KS + z.SS) * z.SO / (p.KOH + z.SO) * z.XBH;
        var nitrifiers = (4.57 - p.YA) / p.YA * p.MuA * z.SNH / (p.KNH + z.SNH) * z.SO / (p.KOA + z.SO) * z.XBA;
        return (heterotrophs + nitrifiers) / 24;
    }
}
