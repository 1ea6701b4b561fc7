using Edge.Control.Laws;
using Edge.Studies.Operation;

namespace Edge.Studies.Assessing;

/// <summary>Turns a share of the air into amounts and money, by what the record measured: power, or else air.</summary>
internal sealed class Worth
{
    private const double HoursADay = 24;
    private const double DaysAYear = 365;

    /// <summary>A price of air that is this many times the usual one is more likely that of a kWh.</summary>
    private const double OddPrice = 10;

    private readonly double _dailyCost;

    /// <param name="record">The plant's history.</param>
    /// <param name="price">Of a kWh if power is measured, else of a Nm³ of air. Under a tariff it is the day's mean.</param>
    /// <param name="currency">Its name.</param>
    public Worth(LaneRecord record, double? price, string? currency)
    {
        (Price, Currency) = (price, currency);
        DailyAir = HoursADay * record.Mean(row => record.Quarters[row].Air);
        DailyEnergy = HoursADay * record.Mean(row => record.Quarters[row].Power);
        Resource = DailyEnergy > 0 ? Resource.Electricity : DailyAir > 0 ? Resource.Air : null;

        double Metered(RecordedQuarter quarter) => record.Lane.TariffAt(quarter.Time) * (DailyEnergy > 0 ? quarter.Power : quarter.Air);
        _dailyCost = (price ?? double.NaN) * HoursADay * record.Mean(row => Metered(record.Quarters[row]));
    }

    /// <summary>Null where neither is measured.</summary>
    public Resource? Resource { get; }

    public double? Price { get; }

    public string? Currency { get; }

    /// <summary>Today's, Nm³/d; NaN if it is not measured.</summary>
    public double DailyAir { get; }

    /// <summary>Today's, kWh/d; NaN if it is not measured.</summary>
    public double DailyEnergy { get; }

    public bool IsPriced => Resource is not null && Price is not null;

    /// <summary>"0.2 EUR a kWh".</summary>
    public string PriceText => $"{Price:0.######}{CurrencyText} a {Resource?.Unit}";

    public string? Warning =>
        Resource is null && Price is not null
            ? "The price is not used, since the record has neither the blowers' power nor their air. Add a Power or an AirFlow input."
        : Resource == Resource.Air && Price > OddPrice * Resource.ExamplePrice
            ? $"The record has no power, so the price is that of a Nm³ of air, for which {Price} is very high. "
                + "Multiply the price of a kWh by the kWh that your blowers take for a Nm³, often about 0.025."
        : null;

    private string CurrencyText => string.IsNullOrWhiteSpace(Currency) ? "" : $" {Currency}";

    /// <summary>In the resource's unit, if every week were like the record's; NaN without a meter.</summary>
    public double YearlyAmount(Projection projection) => DaysAYear * (DailyEnergy > 0 ? DailyEnergy : DailyAir) * projection.Saving / 100;

    /// <summary>NaN without a meter or a price.</summary>
    public double YearlyMoney(Projection projection) => DaysAYear * _dailyCost * projection.CostSaving / 100;

    /// <summary>Its size as money if there is a price, or else as an amount: "45,000 EUR". Two digits are all that is known.</summary>
    public string Yearly(Projection projection) => IsPriced
        ? $"{TwoDigits(YearlyMoney(projection))}{CurrencyText}"
        : $"{TwoDigits(YearlyAmount(projection))} {Resource?.Unit}";

    /// <summary>Whether that is saved, and not spent.</summary>
    public bool IsGain(Projection projection) => (IsPriced ? projection.CostSaving : projection.Saving) >= 0;

    private static string TwoDigits(double value)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(10, Math.Abs(value)))) - 1);
        return Wording.Number(step * Math.Round(Math.Abs(value) / step));
    }
}
