using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Edge.Control.Laws;

namespace Edge.Control.Intermittent;

/// <summary>The <c>Tuning</c> section of a loop that aerates in turns.</summary>
public sealed class IntermittentTuning : IValidatableObject
{
    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Longest = TimeSpan.FromDays(1);

    [Description("The shortest run of the air. Make it longer than the PLC's own least run.")]
    public TimeSpan MinOn { get; set; } = TimeSpan.FromMinutes(15);

    [Description("The longest run of the air.")]
    public TimeSpan MaxOn { get; set; } = TimeSpan.FromHours(4);

    [Description("The shortest rest. Make it longer than the PLC's own least rest.")]
    public TimeSpan MinOff { get; set; } = TimeSpan.FromMinutes(20);

    [Description("The longest rest. Make it shorter than the PLC's own longest rest.")]
    public TimeSpan MaxOff { get; set; } = TimeSpan.FromHours(2);

    [Description("24 prices of electricity in any one unit, an hour each from midnight in Edge:TimeZone.")]
    public List<double> Tariff { get; set; } = [];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Problems(TimeSpan.Zero).Select(problem => new ValidationResult(problem.Problem, [problem.Key]));

    internal TimeSpan Least(bool on) => on ? MinOn : MinOff;

    internal TimeSpan Most(bool on) => on ? MaxOn : MaxOff;

    /// <summary>A phase can end only at a sample, so each pair of times must leave room for one.</summary>
    internal IEnumerable<KeyProblem> Problems(TimeSpan samplePeriod)
    {
        foreach (var (on, leastKey, mostKey) in new[] { (true, nameof(MinOn), nameof(MaxOn)), (false, nameof(MinOff), nameof(MaxOff)) })
        {
            var (least, most) = (Least(on), Most(on));
            if (least < Shortest || least > Longest || most > Longest)
            {
                var (key, time) = most > Longest ? (mostKey, most) : (leastKey, least);
                yield return new(key, $"is {time}. Set it between 00:00:01 and a day, as hours:minutes:seconds.");
            }
            else if (most <= least)
            {
                yield return new(mostKey, $"is {most}, which is not above {leastKey} ({least}). Lengthen it, or shorten {leastKey}.");
            }
            else if (least < samplePeriod)
            {
                yield return new(leastKey, $"is {least}, which is under the SamplePeriod ({samplePeriod}). Sample more often.");
            }
            else if (most - least < samplePeriod)
            {
                yield return new(
                    mostKey,
                    $"is {most}, which is less than a SamplePeriod ({samplePeriod}) above {leastKey} ({least}), " +
                    "so no sample may fall between the two. Lengthen it, or sample more often.");
            }
        }

        if (Prices.Problem(Tariff) is { } problem)
        {
            yield return new(nameof(Tariff), problem);
        }
    }
}
