"""The texts of the sample documents. The first paragraph of each is its title."""

GARDEN_PLAN = [
    "Community garden: plan for the coming season",
    "The strip of land behind the old tram depot has now been ours for two years. In that time we "
    "have cleared the brambles, carried away eleven skips of rubble and built 18 raised beds. "
    "This plan sets out what we hope to do next, what it will cost, and where we need more hands.",
    "Water comes first. Last July the two barrels ran dry within a week, and the evening rota "
    "spent more time queueing at the tap than watering. We propose a gutter along the depot wall "
    "that feeds a tank of 3,000 litres, raised on sleepers so that a can fits under its outlet.",
    "The soil at the north end is still thin and full of brick. Rather than dig it out, we will "
    "sow clover and field beans in March, cut them down before they set seed, and cover the patch "
    "with leaves for the winter. It should be fit for potatoes the year after.",
    "Along the south fence there is room for six fruit trees trained flat on wires: three apples, "
    "two pears and a plum. They will take little space, give some shade to the bench, and screen "
    "the car park. Bare-rooted trees are cheapest, and must be planted before the buds open.",
    "The primary school has asked for a bed of its own. The children would come on Thursday "
    "mornings with two teachers, and grow things that are ready before the holidays, such as "
    "radishes, peas and strawberries. We will widen the main path so that a wheelchair can turn.",
    "Altogether the work should cost 2,400, of which the plant sale has already raised a third. "
    "We will apply to the neighbourhood fund for the rest. Working days are on the first Saturday "
    "of each month from ten o'clock. Tools, gloves and soup are provided.",
]
GARDEN_DRAFT = GARDEN_PLAN[:4]

COTTAGE_GUIDE = [
    "Welcome to the lake cottage",
    "The key is in the box beside the woodshed. The front door sticks in damp weather, so lift the "
    "handle a little as you push. You will find the main switch for the electricity above the coat "
    "hooks, and the stopcock under the kitchen sink, behind the bucket.",
    "Hot water takes about 40 minutes once the boiler is on. The stove heats the whole ground "
    "floor if you leave the inner doors open. Please burn only the dry logs from the left of the "
    "shed, and let the ash cool overnight before you carry it out.",
    "The rowing boat is yours to use. Oars and life jackets hang in the porch. The wind tends to "
    "rise in the early afternoon and blows away from our shore, so go out in the morning and stay "
    "this side of the island unless you enjoy a long pull home.",
    "The village shop opens at eight and has fresh bread every day except Monday. For anything "
    "more, take the bus from the bridge to the market town. The best short walk follows the stream "
    "up to the waterfall and comes back through the larch wood.",
    "When you leave, strip the beds, empty the fridge and prop its door open. Rubbish goes in the "
    "green bin at the end of the lane. Close the shutters on the lake side, turn off the water, "
    "and write a line in the visitors' book if anything needs mending.",
]
COTTAGE_GUIDE_REVISED = [
    paragraph.replace("beside the woodshed", "under the porch steps")
    .replace("about 40 minutes", "about 15 minutes")
    .replace("The rowing boat is", "The rowing boat and the new canoe are")
    .replace("except Monday", "in summer")
    for paragraph in COTTAGE_GUIDE
] + ["Swallows are nesting in the boathouse this year, so please leave its top window open."]

RECIPE = [
    "Plum cake",
    "Beat 125 g of soft butter with as much sugar until pale, then add two eggs, one at a time. "
    "Fold in 200 g of flour, a teaspoon of baking powder and enough milk to make it drop from the "
    "spoon. Spread it in a lined tin and stand halved plums in it, as close as they will go.",
    "Dust with cinnamon and bake for three quarters of an hour at 180 degrees. Better next day.",
]

PACKING_LIST = [
    "To pack for the mountains",
    "Boots, thick socks, rain jacket, sun hat, swimming things, a jumper for the evenings.",
    "Camera and its charger, map, torch, flask, plasters, playing cards, train tickets.",
]


def invoice(number, month, hours):
    return [
        f"Invoice {number}",
        f"For the care of the courtyard and the front hedge in {month}.",
        f"Mowing, weeding, pruning and sweeping: {hours} hours at 32.00, making {hours * 32:.2f}.",
        "Removal of green waste to the municipal compost yard: 18.00.",
        f"Total to pay: {hours * 32 + 18:.2f}",
        "Payment is due within thirty days, by bank transfer to the usual account. Please give the "
        "number of this invoice as the reference. Plants and materials remain our property until "
        "they have been paid for in full.",
        "If you are unhappy with any part of the work, tell us within two weeks and we will come "
        "back and put it right at no charge. Visits that are rained off are moved to the next dry "
        "working day. Thank you for your custom.",
    ]
