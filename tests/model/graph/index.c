#include "model/graph/transaction.h"
#include "tests/models.h"

static const char properties[] =
    "#1=IFCPROPERTYSINGLEVALUE('Plain',$,IFCLABEL('A'),$);\n"
    "#2=IFCPROPERTYSINGLEVALUE('Code',$,IFCIDENTIFIER('A'),$);\n"
    "#3=IFCPROPERTYSINGLEVALUE('Broken',$,Ifc\nIdenti\r\nfier ('B'),$);\n"
    "#4=IFCPROPERTYSINGLEVALUE('Measured',$,IFCREAL(1.),#6);\n"
    "#5=IFCPROPERTYSINGLEVALUE('Plain again',$,IFCLABEL('#6'),$);\n"
    "#6=IFCMONETARYUNIT('EUR');\n"
    "#7=IFCMATERIAL('Brick',$,$);\n"
    "#8=IFCORGANIZATION('ACME','Acme',$,$,$);\n"
    "#9=IFCWALL('0000000000000000000009',$,$,$,$,$,$,'W1',$);\n";

static void assert_only(struct id_list found, entity_id id)
{
    assert_int_equal(found.count, 1);
    assert_int_equal(found.items[0], id);
}

TEST(an_instance_without_references_is_found_by_each_kind_of_key)
{
    struct graph *graph = open_data(properties);
    assert_only(graph_find(graph, ATTR_NominalValue, "A"), 2);
    assert_only(graph_find(graph, ATTR_NominalValue, "B"), 3);
    assert_only(graph_find(graph, ATTR_Name, "Brick"), 7);
    assert_only(graph_find(graph, ATTR_Identification, "ACME"), 8);
    assert_only(graph_find(graph, ATTR_GlobalId, "0000000000000000000009"), 9);
    assert_only(graph_find(graph, ATTR_Tag, "W1"), 9);
}

TEST(a_property_with_nothing_to_index_is_counted_and_can_gain_links_and_go)
{
    struct graph *graph = open_data(properties);
    assert_int_equal(graph_count(graph, IfcProperty), 5);
    assert_only(graph_referrers(graph, 6, IfcProperty, ATTR_Unit), 4);

    struct transaction transaction;
    transaction_begin(&transaction, graph);
    transaction_set(&transaction, 5, ATTR_Unit, value_reference(6));
    transaction_replace(&transaction, 1, VALUE_NONE);
    transaction_keep(&transaction);
    assert_int_equal(graph_referrers(graph, 6, IfcProperty, ATTR_Unit).count, 2);
    assert_int_equal(graph_count(graph, IfcProperty), 4);
    assert_int_equal(graph_first_of_type(graph, IfcPropertySingleValue), 2);
}
